/** The one interface of a set of tracers on the CPU and on the GPU. */
import type { Grid } from "../grid/grid.js";
import { planeCells, type Planes } from "../grid/slabs.js";
import type { Census } from "../particles/histogram.js";
import type { StepAt } from "../step.js";
import { TRACER } from "./scheme/tracer.js";

/** A tracer on its way between processes, or to a checkpoint, has its id in front. */
export const NUMBERED = 1 + TRACER;

/**
 * A process holds the tracers whose cells lie on its planes. It has two states of them, for an even number of steps and
 * for an odd one, so a preview leaves the last whole step as it is. `step` is that number, with a preview counted.
 */
export interface TracerStepper {
  /** Takes those of some numbered tracers that are this process's. */
  add(numbered: Float64Array, step: number): Promise<void>;
  /** Pushes them through the fields of the step's middle. On the GPU it only records commands. */
  push(at: StepAt): void;
  /** Those that the last push took to other processes, numbered. This one no longer has them. */
  takeLeavers(step: number): Promise<Float64Array>;
  /** This process's, numbered. */
  read(step: number): Promise<Float64Array>;
  /** The words of a histogram of those in flight. */
  count(census: Census, step: number, isPreview: boolean): Promise<Float64Array>;
}

export function liesOn(grid: Grid, { start, end }: Planes, cell: number): boolean {
  return cell >= start * planeCells(grid) && cell < end * planeCells(grid);
}

/** Those of a set's tracers that pass a test of their id, numbered. */
export function numbered(tracers: Float64Array, isTaken: (id: number) => boolean = () => true): Float64Array {
  const rows = new Float64Array((NUMBERED * tracers.length) / TRACER);
  let length = 0;
  for (let id = 0; id < tracers.length / TRACER; id++) {
    if (!isTaken(id)) continue;
    rows[length++] = id;
    for (let v = 0; v < TRACER; v++) rows[length++] = tracers[TRACER * id + v];
  }
  return rows.subarray(0, length);
}

/** Puts numbered tracers in their places among a set's. */
export function putInPlace(rows: Float64Array, tracers: Float64Array): Float64Array {
  for (let at = 0; at < rows.length; at += NUMBERED)
    for (let v = 0; v < TRACER; v++) tracers[TRACER * rows[at] + v] = rows[at + 1 + v];
  return tracers;
}
