/** Maxwell's equations on Yee's grid. */
import type { Mesh } from "./mesh.js";

export interface Fields {
  readonly E: Float64Array;
  readonly B: Float64Array;
}

/** The change of a field's component, over h, from a node to the one `step` along an axis; taken upward either way. */
function slope(
  mesh: Mesh,
  field: Float64Array,
  component: number,
  axis: number,
  step: number,
  i: number,
  j: number,
  k: number,
): number {
  const change = field[3 * mesh.beside(i, j, k, axis, step) + component] - field[3 * mesh.node(i, j, k) + component];
  return (step * change) / mesh.h[axis];
}

/** A component of ∇×E, with a `step` of 1, or of ∇×B, with −1. */
function curl(
  mesh: Mesh,
  field: Float64Array,
  component: number,
  step: number,
  i: number,
  j: number,
  k: number,
): number {
  const a = (component + 1) % 3;
  const b = (component + 2) % 3;
  return slope(mesh, field, b, a, step, i, j, k) - slope(mesh, field, a, b, step, i, j, k);
}

/** ∇·B in the cell above a node, with a `step` of 1, or ∇·E at the node, with −1. */
export function divergence(mesh: Mesh, field: Float64Array, step: number, i: number, j: number, k: number): number {
  let sum = 0;
  for (let axis = 0; axis < mesh.dimensions; axis++) sum += slope(mesh, field, axis, axis, step, i, j, k);
  return sum;
}

/** B −= τ ∇×E */
export function advanceB(mesh: Mesh, { E, B }: Fields, tau: number): void {
  mesh.forEachNode((node, i, j, k) => {
    for (let v = 0; v < 3; v++) if (mesh.has("B", v, i, j, k)) B[3 * node + v] -= tau * curl(mesh, E, v, 1, i, j, k);
  });
}

/** E += δ c² (∇×B − J), but along the sides. */
export function advanceE(mesh: Mesh, { E, B }: Fields, J: Float64Array, delta: number, c: number): void {
  mesh.forEachNode((node, i, j, k) => {
    for (let v = 0; v < 3; v++) {
      if (
        !mesh.has("E", v, i, j, k) ||
        mesh.isTangential("wall", v, i, j, k) ||
        mesh.isTangential("coupled", v, i, j, k)
      )
        continue;
      E[3 * node + v] += delta * c * c * (curl(mesh, B, v, -1, i, j, k) - J[3 * node + v]);
    }
  });
}

/** Tangential E and J are 0 on a wall. */
export function clearOnWalls(mesh: Mesh, field: Float64Array): void {
  mesh.forEachNode((node, i, j, k) => {
    for (let v = 0; v < 3; v++) if (mesh.isTangential("wall", v, i, j, k)) field[3 * node + v] = 0;
  });
}

export function cleaningFactor({ h }: Mesh): number {
  return 1 / (4 * h.reduce((sum, side) => sum + 1 / (side * side), 0));
}

/** B += ∇(∇·B) / (4 Σ 1/h²), with ∇·B mirrored at a wall and 0 beyond a coupled side. It removes only what the start and rounding put there. */
export function clean(mesh: Mesh, B: Float64Array): void {
  const [errors, factor, { cells }] = [new Float64Array(mesh.nodeCount), cleaningFactor(mesh), mesh];
  mesh.forEachNode((node, i, j, k) => {
    if (i < cells[0] && j < cells[1] && k < cells[2]) errors[node] = divergence(mesh, B, 1, i, j, k);
  });
  mesh.forEachNode((node, i, j, k) => {
    for (let axis = 0; axis < mesh.dimensions; axis++) {
      const index = axis === 0 ? i : axis === 1 ? j : k;
      const side = mesh.sideAt(axis, index);
      const below = side && index === 0 ? 0 : errors[mesh.beside(i, j, k, axis, -1)];
      if (side !== "wall") B[3 * node + axis] += (factor * (errors[node] - below)) / mesh.h[axis];
    }
  });
}
