/** Where a particle is on a grid, and how fast it goes. */
import { face, type Grid, product, width } from "../grid/grid.js";
import type { Vector } from "../physics/variables.js";
import { CELL, MOMENTUM, PLACE } from "./particle.js";
import { lorentzFactor } from "./push.js";

const POSITION = new Float64Array(3);

/** The index along an axis of the cell with a number. */
export function indexAlong({ cells }: Grid, cell: number, axis: number): number {
  return axis < cells.length ? Math.floor(cell / product(cells.slice(0, axis))) % cells[axis] : 0;
}

export function coordinateOf(grid: Grid, axis: number, index: number, place: number): number {
  return axis < grid.cells.length ? face(grid, axis, index) + place * width(grid, axis, index) : place;
}

export function positionOf(grid: Grid, tracers: Float64Array, at: number, position: Vector): Vector {
  for (let axis = 0; axis < 3; axis++)
    position[axis] = coordinateOf(grid, axis, indexAlong(grid, tracers[at + CELL], axis), tracers[at + PLACE + axis]);
  return position;
}

/** The position and the velocity of a tracer, or of a particle on its region's grid. */
export function phaseOf(grid: Grid, c: number, values: Float64Array, at: number): number[] {
  const [u, gamma] = [at + MOMENTUM, lorentzFactor(values, at + MOMENTUM, c)];
  const [x, y, z] = positionOf(grid, values, at, POSITION);
  return [x, y, z, values[u] / gamma, values[u + 1] / gamma, values[u + 2] / gamma];
}
