/**
 * The sums of one species at the nodes. A first pass finds each cell's count and extremes, which bound the sums round
 * it. Each term is rounded to suit its own node's bound, so the sums are exact, and a thin plasma keeps as many digits as a dense one.
 */
import { product } from "../../grid/grid.js";
import { shiftFor } from "../../particles/exact-sums.js";
import { momentsOf, SUM_U, SUM_UV, SUM_V, SUMS } from "../../particles/moments.js";
import { CELL, MOMENTUM, PARTICLE, PLACE, WEIGHT } from "../../particles/particle.js";
import { squared } from "../../physics/variables.js";
import type { Sharing } from "../../stepper.js";
import type { Mesh } from "../scheme/mesh.js";
import { ROW, Stencil } from "../scheme/shape.js";

/** Which bound each of the sums has: that of w, w v, w u or w u v. */
const KINDS = Int32Array.from({ length: SUMS }, (_, sum) => [SUM_V, SUM_U, SUM_UV].filter((at) => sum >= at).length);
const TERMS = new Float64Array(SUMS);

/** Some particles, again and again, in chunks. */
export type Chunks = () => Iterable<Float64Array>;

/** For each node, the shifts that round each kind of sum. */
function shiftsOf(mesh: Mesh, c: number, chunks: Chunks, sharing: Sharing): Float64Array {
  const [counts, extremes] = [new Float64Array(mesh.cellCount), new Float64Array(2 * mesh.cellCount)];
  for (const values of chunks()) {
    for (let at = 0; at < values.length; at += PARTICLE) {
      const cell = values[at + CELL];
      counts[cell]++;
      extremes[2 * cell] = Math.max(extremes[2 * cell], values[at + WEIGHT]);
      extremes[2 * cell + 1] = Math.max(extremes[2 * cell + 1], squared(values, at + MOMENTUM));
    }
  }
  sharing.reduce(counts, "sum");
  sharing.reduce(extremes, "max");
  const [bounds, nodes] = [new Float64Array(4 * product(mesh.sumNodes)), new Int32Array(product(mesh.widths))];
  counts.forEach((count, cell) => {
    if (count === 0) return;
    const [weight, u] = [count * extremes[2 * cell], Math.sqrt(extremes[2 * cell + 1])];
    const v = Math.min(u, c);
    for (const node of mesh.sumNodesOf(cell, nodes)) {
      bounds[4 * node] += weight;
      bounds[4 * node + 1] += weight * v;
      bounds[4 * node + 2] += weight * u;
      bounds[4 * node + 3] += weight * u * v;
    }
  });
  return bounds.map(shiftFor);
}

/** Over all processes, and for the particles in the cells that are `wanted`, or in all. */
export function sumMoments(mesh: Mesh, c: number, chunks: Chunks, sharing: Sharing, wanted?: Uint8Array): Float64Array {
  const [shifts, sums] = [shiftsOf(mesh, c, chunks, sharing), new Float64Array(SUMS * product(mesh.sumNodes))];
  const [stencil, nodes] = [new Stencil(mesh), new Int32Array(product(mesh.widths))];
  const [{ weights }, [nx, ny, nz]] = [stencil, mesh.widths];
  for (const values of chunks()) {
    for (let at = 0, cell = -1; at < values.length; at += PARTICLE) {
      if (wanted && !wanted[values[at + CELL]]) continue;
      if (cell !== values[at + CELL]) mesh.sumNodesOf((cell = values[at + CELL]), nodes);
      stencil.weigh(values, at + PLACE);
      momentsOf(values, at, c, TERMS);
      for (let k = 0, n = 0; k < nz; k++) {
        for (let j = 0; j < ny; j++) {
          for (let i = 0; i < nx; i++, n++) {
            const weight = weights[i] * weights[ROW + j] * weights[2 * ROW + k];
            for (let sum = 0; sum < SUMS; sum++) {
              const shift = shifts[4 * nodes[n] + KINDS[sum]];
              sums[SUMS * nodes[n] + sum] += weight * TERMS[sum] + shift - shift;
            }
          }
        }
      }
    }
  }
  sharing.reduce(sums, "sum");
  return sums;
}
