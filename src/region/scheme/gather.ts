/**
 * The fields at a particle. Along an axis on which a component sits at the nodes it is interpolated linearly; along one
 * on which it sits between them, it has the value in the particle's cell. With the deposit, this keeps the energy.
 */
import type { Vector } from "../../physics/variables.js";

/** The weight of a corner, at a place in the cell, for what sits at the nodes but along the axis `between`. */
export function cornerWeight(dimensions: number, corner: number, place: Vector, between = -1): number {
  let weight = 1;
  for (let axis = 0; axis < dimensions; axis++) {
    const isUpper = (corner >> axis) & 1;
    weight *= axis === between ? 1 - isUpper : isUpper ? place[axis] : 1 - place[axis];
  }
  return weight;
}

export function gatherE(dimensions: number, field: Float64Array, nodes: Int32Array, place: Vector, E: Vector): void {
  for (let i = 0; i < 3; i++) {
    E[i] = 0;
    for (let corner = 0; corner < 1 << dimensions; corner++)
      E[i] += cornerWeight(dimensions, corner, place, i) * field[3 * nodes[corner] + i];
  }
}

export function gatherB(dimensions: number, field: Float64Array, nodes: Int32Array, place: Vector, B: Vector): void {
  for (let i = 0; i < 3; i++) {
    B[i] = field[3 * nodes[0] + i];
    if (i < dimensions) B[i] += place[i] * (field[3 * nodes[1 << i] + i] - B[i]);
  }
}
