import { aligned, brief } from "../src/words.js";

/** Cell-steps a second, over several timings. */
export interface Rate {
  readonly median: number;
  readonly min: number;
  readonly max: number;
}

export interface Result {
  readonly cells: readonly number[];
  readonly fluids: number;
  readonly kernel: string;
  readonly cell_steps_per_second: Rate;
  /** A kernel that only moves the same bytes: the device's limit. */
  readonly bytes_only?: Rate;
  readonly cpu_reference?: Rate;
  /** The most that the device held, with a whole snapshot being read back. */
  readonly device_bytes_per_cell?: number;
  readonly moved_bytes_per_cell_step?: number;
  /** With MPI: the time a step takes beyond that of a rank's own cells. */
  readonly halo_seconds_per_step?: number;
}

export interface Report {
  readonly sixmoment: string;
  readonly adapter: string;
  readonly software: boolean;
  readonly driver: string;
  readonly host: string;
  readonly ranks: number;
  readonly timings: number;
  readonly results: readonly Result[];
}

export function reportText({ sixmoment, adapter, software, driver, host, ranks, timings, results }: Report): string {
  const millions = (rate: number | undefined): string => (rate === undefined ? "" : brief(rate / 1e6, 3));
  const rows = results.map(({ cells, fluids, kernel, cell_steps_per_second: rate, ...rest }) => [
    cells.join("×"),
    String(fluids),
    kernel,
    millions(rate.median),
    `${millions(rate.min)}–${millions(rate.max)}`,
    millions(rest.bytes_only?.median),
    millions(rest.cpu_reference?.median),
    String(rest.device_bytes_per_cell ?? ""),
    String(rest.moved_bytes_per_cell_step ?? ""),
  ]);
  return [
    `sixmoment ${sixmoment} on ${adapter}${software ? " (a software adapter)" : ""}${driver ? `, ${driver}` : ""}`,
    `${host}${ranks > 1 ? `, ${ranks} ranks` : ""}`,
    `M cell-steps a second: the median and the spread of ${timings} timings. Bytes: held a cell, and moved a cell-step.`,
    "",
    aligned([["Grid", "Fluids", "Kernel", "Median", "Spread", "Bytes only", "CPU", "Held", "Moved"], ...rows]),
  ].join("\n");
}
