/** Finds a folder's newest whole checkpoint. */
import { join } from "node:path";
import { InputError } from "../errors.js";
import { FormatError, NewerFormatError } from "../formats/bytes.js";
import { type Checkpoint, joinPieces, type Piece, scanPiece } from "../formats/checkpoint.js";
import { type Team, together } from "../run/team.js";
import { causeOf, codeOf, isUnreadable, namesIn, type OpenFile, openFile } from "./files.js";
import { CHECKPOINT_NAME, checkpointName, checkpointStep } from "./folder.js";

export interface OpenCheckpoint extends Checkpoint {
  /** Its files, within their folder. */
  readonly names: readonly string[];
  close(): Promise<void>;
}

const MOST_RANKS = 100_000;

/** The files of the checkpoint that a file belongs to. */
export function siblingsOf(name: string): string[] {
  const [, step, , ranks] = CHECKPOINT_NAME.exec(name)?.map(Number) ?? [];
  return ranks > 1 && ranks <= MOST_RANKS
    ? Array.from({ length: ranks }, (_, rank) => checkpointName(step, rank, ranks))
    : [name];
}

/** Opens and verifies a checkpoint's files, or says how it is broken. */
export async function openCheckpoint(folder: string, names: readonly string[]): Promise<OpenCheckpoint | string> {
  const files: OpenFile[] = [];
  const close = async (): Promise<void> => void (await Promise.all(files.map((file) => file.close())));
  const pieces: Piece[] = [];
  try {
    for (const [n, name] of names.entries()) {
      files.push(await openFile(join(folder, name)));
      pieces.push(await scanPiece(files[n]));
    }
    return { ...joinPieces(pieces, files), names, close };
  } catch (error) {
    await close();
    if (!isUnreadable(error)) throw error;
    const reason = `The checkpoint ${join(folder, names[pieces.length] ?? names[0])} cannot be used: ${causeOf(error)}.`;
    // One that cannot be read now, or by this version, may be whole. Passing over it would lose the run.
    const isBroken = error instanceof FormatError ? !(error instanceof NewerFormatError) : codeOf(error) === "ENOENT";
    if (!isBroken) throw new InputError(reason);
    return reason;
  }
}

/** Each one that is passed over is named through `warn`. */
export async function newestCheckpoint(
  folder: string,
  team: Team,
  warn: (warning: string) => void,
): Promise<OpenCheckpoint | undefined> {
  const [listed] = team.gather(await namesIn(folder));
  const newestFirst = listed
    .filter((name) => CHECKPOINT_NAME.test(name))
    .sort((a, b) => checkpointStep(b) - checkpointStep(a));
  for (const first of new Set(newestFirst.map((name) => siblingsOf(name)[0]))) {
    const found = await together(team, () => openCheckpoint(folder, siblingsOf(first)));
    const reason = team.gather(typeof found === "string" ? found : "").find(Boolean);
    if (!reason) return found as OpenCheckpoint;
    if (typeof found !== "string") await found.close();
    warn(reason);
  }
  return undefined;
}
