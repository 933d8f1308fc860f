/** One thing wrong with the input, and where it stands. */
export interface Problem {
  /** What is wrong, and the fix. */
  readonly message: string;
  /** A file's name, or `--set` for an override. */
  readonly source?: string;
  readonly line?: number;
  readonly key?: string;
}

export function describeProblem({ source, line, key, message }: Problem): string {
  const place = line === undefined ? source : source === undefined ? `line ${line}` : `${source}:${line}`;
  return [place, key, message].filter(Boolean).join(": ");
}

/** The input or the call is wrong, and nothing was changed. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly problems: readonly Problem[];

  constructor(problems: string | readonly Problem[]) {
    const list = typeof problems === "string" ? [{ message: problems }] : problems;
    super(list.map(describeProblem).join("\n"));
    this.problems = list;
  }
}

/** A run could not go on: its state went bad, or the device or the disk failed. */
export class RunError extends Error {
  override readonly name = "RunError";
}

/** The state went bad. Every process of a run learns of it together. */
export class BadStateError extends RunError {
  constructor(
    message: string,
    /** A device may have been given later steps, which it did not take. */
    readonly at: { readonly time: number; readonly step: number },
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
