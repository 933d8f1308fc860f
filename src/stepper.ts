/** The one interface of the CPU, GPU and MPI steppers. Nothing above it asks which one it has. */
import type { CaseModel } from "./case/sections/model.js";
import type { Block, FloatArray, Planes, Precision, Seam } from "./grid/slabs.js";
import type { Contribution, PhaseTimes } from "./step.js";

/** What a simulation runs on. */
export interface BackendInfo {
  readonly backend: "gpu" | "cpu";
  /** The adapter's name, on the GPU back end. */
  readonly adapter?: string;
  /** Whether the adapter is a program that runs on the processor. */
  readonly software?: boolean;
  /** The kernel's shape, on the GPU back end. */
  readonly kernel?: string;
  /** Where the state is kept, on the GPU back end. */
  readonly storage?: string;
  readonly precision: Precision;
}

/** The state after the last whole step, or a copy of it for an output, such as `preview` advances. */
export type View = "current" | "preview";

/** The first cell that went bad, in the first step that had one. */
export interface Fault {
  /** The number of steps that had been taken when the fault stood in the state. */
  readonly step: number;
  /** By global index, with x varying fastest. */
  readonly cell: number;
  /** The name of a column, or of a fluid's p. */
  readonly variable: string;
  /** As text, which can be NaN or Infinity in any message between processes. */
  readonly value: string;
  /** A sentence on a formula of the case that is the cause, or likely to be. */
  readonly culprit?: string;
  /** For a fault that is not the fluids', all there is to say of it. */
  readonly text?: string;
}

export interface Health {
  readonly fault?: Fault;
  /** The cells in which each fluid was clipped, floored and limited, summed over this stepper's whole steps. */
  readonly counts: readonly number[];
  /** The same for the latest preview. */
  readonly countsInPreview: readonly number[];
}

/** Carries halos between a stepper and its neighbours in other processes. */
export interface HaloLink {
  /** Starts sending each seam's edge. The function that it returns waits, and gives each seam's halo. */
  exchange(seams: readonly Seam[], edges: readonly FloatArray[]): () => FloatArray[];
}

/** The processes that run one case together. */
export interface Sharing {
  readonly rank: number;
  readonly size: number;
  /** Makes each value its sum, or its greatest, over all of them. */
  reduce(values: Float64Array, operation: "sum" | "max"): void;
}

/** The values of all processes, in the order of their ranks. */
export function joined(own: Float64Array, sharing: Sharing): Float64Array {
  const lengths = new Float64Array(sharing.size).with(sharing.rank, own.length);
  sharing.reduce(lengths, "sum");
  const before = (rank: number): number => lengths.subarray(0, rank).reduce((a, b) => a + b, 0);
  const all = new Float64Array(before(sharing.size));
  all.set(own, before(sharing.rank));
  if (all.length > 0) sharing.reduce(all, "sum");
  return all;
}

/** A piece of a checkpoint, with a tag of up to eight letters that says whose it is. */
export interface Section {
  readonly tag: string;
  readonly parts: readonly Uint8Array[];
}

/** A checkpoint's sections, from all its files. */
export interface Sections {
  readonly precision: Precision;
  read(tag: string): AsyncIterable<Uint8Array>;
}

/** Values of the history, with the names of their columns. */
export type Row = readonly (readonly [string, number])[];

/** What is stepped along with the fluids, and has a state of its own. `step` is always the number of whole steps taken. */
export interface Part {
  /** Gets ready for the steps from here on, and returns the step at which it must be asked again. */
  prepare(step: number): Promise<number>;
  /** Brings whatever it gives the fluids' state up to date, for an output. */
  show(step: number): Promise<void>;
  /** Its own columns, and any of the grid's that it knows better. */
  measure(step: number, ofGrid: ReadonlyMap<string, number>): Promise<Row>;
  /** This process's sections. No step may be taken until all are read, so nothing need be copied. */
  save(step: number): AsyncIterable<Section>;
  restore(sections: Sections, step: number): Promise<void>;
}

/** The part of a grid that one process steps. */
export interface Share {
  readonly planes: Planes;
  readonly link?: HaloLink;
}

export interface Stepper {
  readonly info: BackendInfo;
  /** The planes that it holds: all of them, unless other processes hold the rest. */
  readonly planes: Planes;
  /** Stores values on some of its planes; exactly, if they have its precision. */
  load(block: Block): Promise<void>;
  /** Takes another model for the steps to come, with the same fluids. */
  configure(model: CaseModel): Promise<void>;
  /**
   * Takes `count` steps, the first of which starts after `step` whole steps. It may return before they are done,
   * and then tells whether an earlier call went bad. Steps after a bad one change nothing.
   */
  advance(step: number, count: number): Promise<{ readonly failed: boolean }>;
  /** Advances a copy of the state by one short step. The copy lasts until the next `advance` or `preview`. */
  preview(step: number, dt: number): Promise<void>;
  /** Waits for all steps. */
  health(): Promise<Health>;
  /** Copies the state now, exactly. The blocks come in order, and may be read while stepping goes on. */
  capture(view: View, planes?: Planes): Promise<AsyncIterable<Block>>;
  /** For each of the case's history columns, the sum, least or greatest value of its formula over the cells. */
  measure(view: View, time: number): Promise<number[]>;
  /** For each of the case's power columns, the energy that the grid gains in a unit of time. */
  measurePowers(view: View, time: number): Promise<number[]>;
  /** Takes steps as `advance` does, one phase at a time, and gives the seconds of each. */
  timePhases(step: number, count: number): Promise<PhaseTimes>;
  dispose(): void;
}

/** The stepper of one process's own fluids, which parts can join. */
export interface LocalStepper extends Stepper {
  join(contribution: Contribution): void;
}
