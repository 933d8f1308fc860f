/** What a region adds to the history. */
import { SUM_ENERGY, SUMS } from "../particles/moments.js";
import type { Model } from "../physics/model.js";
import { divergence } from "./scheme/fields.js";
import { filtered } from "./scheme/filter.js";
import type { RegionState } from "./scheme/handover.js";
import { isBetweenNodes, type Mesh, type Siting } from "./scheme/mesh.js";

/** ∫ F²/2. A value on a side stands for half a cell. */
function energyOf(mesh: Mesh, siting: Siting, field: Float64Array): number {
  let sum = 0;
  mesh.forEachNode((node, i, j, k) => {
    for (let v = 0; v < 3; v++) {
      const share = (axis: number, index: number): number =>
        mesh.sideAt(axis, index) && !isBetweenNodes(siting, v, axis) ? 0.5 : 1;
      sum += share(0, i) * share(1, j) * share(2, k) * field[3 * node + v] ** 2;
    }
  });
  return (sum * mesh.volume) / 2;
}

export function fieldEnergy(mesh: Mesh, { lightSpeed: c }: Model, { E, B }: RegionState): number {
  return energyOf(mesh, "B", B) + energyOf(mesh, "E", E) / (c * c);
}

/** Σ w m c² (γ − 1) */
export function particleEnergy({ fluids }: Model, { sums }: RegionState, s: number): number {
  let sum = 0;
  for (let at = SUM_ENERGY; at < sums[s].length; at += SUMS) sum += sums[s][at];
  return fluids[s].mass * sum;
}

/** At each node, the filtered sum over the fluids of a factor times the number density. It is 0 on a wall. */
function densityOf(mesh: Mesh, { sums }: RegionState, factors: readonly number[]): Float64Array {
  const density = new Float64Array(mesh.nodeCount);
  mesh.forEachNode((node, i, j, k) => {
    if (mesh.sideAt(0, i) === "wall" || mesh.sideAt(1, j) === "wall" || mesh.sideAt(2, k) === "wall") return;
    for (let s = 0; s < factors.length; s++) density[node] += (factors[s] * sums[s][SUMS * node]) / mesh.volume;
  });
  return filtered(mesh, "charge", density);
}

/** The mean size of ∇·E/c² less the filtered charge, over the mean of Σ |q| n: off the walls, and as deep as the law is kept. */
export function gaussError(mesh: Mesh, { fluids, lightSpeed: c }: Model, state: RegionState): number {
  const charge = densityOf(
    mesh,
    state,
    fluids.map((fluid) => fluid.charge),
  );
  const counts = (axis: number, index: number): boolean =>
    !mesh.sideAt(axis, index) && mesh.depthAlong(axis, index) >= 3 + mesh.region.smoothing;
  let [error, size] = [0, 0];
  mesh.forEachNode((node, i, j, k) => {
    if (!(counts(0, i) && counts(1, j) && counts(2, k))) return;
    error += Math.abs(divergence(mesh, state.E, -1, i, j, k) / (c * c) - charge[node]);
    for (let s = 0; s < fluids.length; s++)
      size += (Math.abs(fluids[s].charge) * state.sums[s][SUMS * node]) / mesh.volume;
  });
  return size > 0 ? error / size : 0;
}

/** The greatest plasma frequency, and the index of its node. */
export function greatestFrequency(
  mesh: Mesh,
  { fluids, lightSpeed: c }: Model,
  state: RegionState,
): { frequency: number; node: number } {
  const squares = densityOf(
    mesh,
    state,
    fluids.map(({ charge, k }) => c * c * charge * k),
  );
  const node = squares.reduce((best, square, n) => (square > squares[best] ? n : best), 0);
  return { frequency: Math.sqrt(squares[node]), node };
}
