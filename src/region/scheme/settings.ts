/** A region of particles, as its case sets it. */
import { type Grid, product } from "../../grid/grid.js";
import type { Model } from "../../physics/model.js";

export const SIDES = ["periodic", "wall", "coupled"] as const;
export type Side = (typeof SIDES)[number];

export interface Region {
  /** Its own even cells. */
  readonly grid: Grid;
  /** For each axis of the grid, the lower side and the upper. */
  readonly sides: readonly (readonly [Side, Side])[];
  /** For each fluid; even. */
  readonly particlesPerCell: number;
  readonly smoothing: number;
  /** The whole steps before it begins. */
  readonly startStep: number;
  /** Undefined where the start is to choose. */
  readonly substeps?: number;
  readonly seed: number;
  readonly savedParticles: number;
}

/** The cells at a depth under this are loaded afresh in each substep. */
export const SKIN_DEPTH = 2;
/** Fluid cells at this depth or more take the region's state. */
export const CORE_DEPTH = 4;

export function isCoupled({ sides }: Region): boolean {
  return sides.flat().includes("coupled");
}

/** Whether there are particles everywhere from the first step on, so that the fluids are never stepped. */
export function isAllParticles(region: Region | undefined): boolean {
  return region?.startStep === 0 && !isCoupled(region);
}

/** The particles of all fluids at the start of a case's region. */
export function loadedCount({ region, model }: { region?: Region; model: Model }): number {
  return region ? model.fluids.length * product(region.grid.cells) * region.particlesPerCell : 0;
}
