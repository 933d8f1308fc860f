/** The one interface of a region on the CPU and on the GPU. */
import { cellAt, centre, describePosition, type Grid, product } from "../grid/grid.js";
import type { Census } from "../particles/histogram.js";
import type { Batch } from "../particles/particle.js";
import type { Species } from "../particles/species.js";
import type { Model } from "../physics/model.js";
import type { Contribution } from "../step.js";
import type { Fault, Sharing } from "../stepper.js";
import type { Fields } from "./scheme/fields.js";
import type { Mesh } from "./scheme/mesh.js";
import { HEADROOM, type Scales } from "./scheme/scales.js";
import type { Zones } from "./scheme/zones.js";

/** All that is fixed once a region has started. */
export interface RegionSetting {
  readonly mesh: Mesh;
  readonly zones: Zones;
  /** The fluids'. */
  readonly grid: Grid;
  readonly model: Model;
  readonly species: readonly Species[];
  readonly scales: Scales;
  /** δ */
  readonly substep: number;
  /** The background at B's places. */
  readonly B0?: Float64Array;
  /** How many particles of each fluid will be loaded, in all processes. */
  readonly counts: readonly number[];
  readonly sharing: Sharing;
  /** The first step in which tracers feel its fields. */
  readonly tracedFrom: number;
  /** Told when the particles have been given more room. */
  onGrowth(step: number): void;
}

/** For each fluid, over all processes: its sums at the nodes, and its number of particles. */
export interface Summed {
  readonly sums: readonly Float64Array[];
  readonly counts: readonly number[];
}

/** `step` is always the number of whole steps taken. */
export interface RegionStepper {
  loadFields(fields: Fields): Promise<void>;
  /** Keeps those of the particles that are this process's. */
  add(batch: Batch, step: number): Promise<void>;
  /** Once all is loaded, gives its phases. The fluids' stepper takes those, and reports its faults too. */
  finishLoading(): Promise<Contribution>;
  /** Takes the moments everywhere, and hands them over to all the fluid cells in its core. */
  show(step: number): Promise<void>;
  readFields(): Promise<Fields>;
  /** Those of the last `show`. */
  readSums(): Promise<Summed>;
  /** The words of a histogram of this process's particles of a fluid. */
  count(census: Census, species: number, step: number): Promise<Float64Array>;
  /** This process's; or of those at least all whose lot is under `share`. No step may be taken until all are read. */
  particles(step: number, share?: number): AsyncIterable<Batch>;
}

const TROUBLES = {
  "not finite":
    "a particle's velocity is not finite.\nThe fields have blown up there. Try more kinetic.substeps, or a smaller time.step.",
  overflow:
    `a sum of the particles' currents overflowed, or a cell has too many particles.\nThe sums hold ${HEADROOM} times the current of the densest plasma at the region's start, moving at c. ` +
    "If the plasma there has not blown up, start the region later, or let it take in some dense plasma.",
};

/** A fault in one of the region's cells. */
export function troubleFault(
  { mesh, grid }: RegionSetting,
  step: number,
  kind: keyof typeof TROUBLES,
  number: number,
): Fault {
  const [own, index] = [mesh.region.grid, mesh.cellAt(number)];
  const cell = grid.cells.reduce(
    (sum, _, axis) => sum + cellAt(grid, axis, centre(own, axis, index[axis])) * product(grid.cells.slice(0, axis)),
    0,
  );
  const text = `in the region's cell (${index.slice(0, mesh.dimensions).join(", ")}) at ${describePosition(own, index)}: ${TROUBLES[kind]}`;
  return { step, cell, variable: "particles", value: "NaN", text };
}
