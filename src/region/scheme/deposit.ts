/** A current that conserves charge: Esirkepov's (2001), for a straight leg within one cell. */
import type { WideSums } from "../../particles/exact-sums.js";
import type { Vector } from "../../physics/variables.js";
import type { Mesh } from "./mesh.js";
import { BETWEEN, betweenWeights, nodeWeights, ROW, type Stencil, wholeWeights } from "./shape.js";

/** Rows of weights: their means over the leg, and for the nodes their change. */
const [MEANS, CHANGES] = [wholeWeights(), new Float64Array(3 * ROW)];

/**
 * Adds a leg in the stencil's cell to J. `charge` is q w/V, and `v` the leg's share of the velocity: along the grid's
 * axes, its length over δ.
 */
export function depositLeg(
  { mesh, isCubic, edges, signs, addresses }: Stencil,
  start: Vector,
  end: Vector,
  charge: number,
  v: Vector,
  J: WideSums,
): void {
  for (let axis = 0, at = 0; axis < 3; axis++, at += ROW) {
    if (axis >= mesh.dimensions) {
      MEANS[at] = MEANS[at + BETWEEN] = 1;
      CHANGES[at] = 0;
      continue;
    }
    nodeWeights(isCubic, start[axis], MEANS, at);
    nodeWeights(isCubic, end[axis], CHANGES, at);
    betweenWeights(isCubic, (start[axis] + end[axis]) / 2, end[axis] - start[axis], MEANS, at + BETWEEN);
    for (let n = at; n < at + mesh.widths[axis]; n++) {
      CHANGES[n] -= MEANS[n];
      MEANS[n] += CHANGES[n] / 2;
    }
  }
  // The mean of a product of two weights along the leg is not the product of their means.
  const skew = hasSkew(mesh) ? 1 / 12 : 0;
  for (let n = 0; n < edges.length; n += 4) {
    const component = edges[n + 3];
    const own = edges[n + component];
    const a = edges[n + (component === 0 ? 1 : 0)];
    const b = edges[n + (component === 2 ? 1 : 2)];
    const weight = MEANS[own] * (MEANS[a] * MEANS[b] + skew * CHANGES[a] * CHANGES[b]);
    J.add(
      addresses[own] + addresses[a] + addresses[b] + component,
      signs[own] * signs[a] * signs[b] * charge * v[component] * weight,
    );
  }
}

/** With linear weights, a current along an axis that the grid lacks takes those at the leg's middle. */
export function hasSkew({ dimensions, shape }: Mesh): boolean {
  return dimensions === 3 || shape === "cubic";
}
