/** A current that conserves charge: a particle's move is one straight leg, or two, each within one cell. */
import type { Vector } from "../../physics/variables.js";
import { cornerWeight } from "./gather.js";
import type { Mesh } from "./mesh.js";

/** Rounds to a multiple of a power of two that suits sums up to `most`. Those are then exact, so their order cannot matter. */
export function exactly(most: number): (value: number) => number {
  const shift = 3 * 2 ** Math.ceil(Math.log2(most));
  return (value) => value + shift - shift;
}

const MIDDLE = new Float64Array(3);

/**
 * Adds a leg within the cell that has these `nodes` to J. Along the grid's axes, `flow` is q w h/(δ V), which the leg's
 * length in cells multiplies. Along one that the grid lacks, it is the leg's share of q w v/V.
 */
export function depositLeg(
  { dimensions, corners }: Mesh,
  nodes: Int32Array,
  from: Vector,
  to: Vector,
  flow: Vector,
  rounded: (value: number) => number,
  J: Float64Array,
): void {
  for (let axis = 0; axis < dimensions; axis++) MIDDLE[axis] = (from[axis] + to[axis]) / 2;
  for (let i = 0; i < 3; i++) {
    const current = i < dimensions ? flow[i] * (to[i] - from[i]) : flow[i];
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    // The mean of a product of two linear weights along the leg is not the product at its middle.
    const skew = dimensions === 3 ? ((to[j] - from[j]) * (to[k] - from[k])) / 12 : 0;
    for (let corner = 0; corner < corners; corner++) {
      if ((corner >> i) & 1) continue;
      const weight = cornerWeight(dimensions, corner, MIDDLE, i) + (((corner >> j) ^ (corner >> k)) & 1 ? -skew : skew);
      J[3 * nodes[corner] + i] += rounded(current * weight);
    }
  }
}
