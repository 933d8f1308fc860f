/**
 * The fields at a particle. Each component is taken with the weights of its own places, which are those that the
 * deposit gives its current. So the field's work is the particles' gain, and the energy is kept.
 */
import type { Triple } from "../../grid/grid.js";
import { CELL, MOMENTUM, PLACE } from "../../particles/particle.js";
import { push } from "../../particles/push.js";
import { type Vector, vectors } from "../../physics/variables.js";
import type { Fields } from "./fields.js";
import { filtered } from "./filter.js";
import type { Mesh, Siting } from "./mesh.js";
import type { Stencil } from "./shape.js";

/** E or B, at the place for which the stencil was weighed. */
export function gather(
  { edges, faces, weights, signs, addresses }: Stencil,
  siting: Siting,
  field: Float64Array,
  felt: Vector,
): void {
  const isE = siting === "E";
  const entries = isE ? edges : faces;
  felt[0] = felt[1] = felt[2] = 0;
  for (let n = 0; n < entries.length; n += 4) {
    const x = entries[n];
    const y = entries[n + 1];
    const z = entries[n + 2];
    const component = entries[n + 3];
    const value = weights[x] * weights[y] * weights[z] * field[addresses[x] + addresses[y] + addresses[z] + component];
    felt[component] += isE ? signs[x] * signs[y] * signs[z] * value : value;
  }
}

/** B at a place in a cell, linearly between the faces, whatever the shape: for its direction, and not for a push. */
export function linearB(mesh: Mesh, field: Float64Array, [i, j, k]: Triple, place: Vector, B: Vector): void {
  for (let axis = 0; axis < 3; axis++) {
    B[axis] = field[3 * mesh.node(i, j, k) + axis];
    if (axis < mesh.dimensions) B[axis] += place[axis] * (field[3 * mesh.beside(i, j, k, axis, 1) + axis] - B[axis]);
  }
}

/** Filtered copies of the fields, with the background. */
export function feltFields(mesh: Mesh, { E, B }: Fields, B0?: Float64Array): Fields {
  const felt = { E: filtered(mesh, "E", E), B: filtered(mesh, "B", B) };
  B0?.forEach((value, n) => (felt.B[n] += value));
  return felt;
}

const [E, B] = vectors(2);

/** Pushes the u of the particle at `at` in the felt fields. `kick` is q/2m times the time. It leaves the stencil on its cell. */
export function pushIn(
  felt: Fields,
  stencil: Stencil,
  particles: Float64Array,
  at: number,
  kick: number,
  c: number,
): void {
  stencil.moveTo(particles[at + CELL]);
  stencil.weigh(particles, at + PLACE);
  gather(stencil, "E", felt.E, E);
  gather(stencil, "B", felt.B, B);
  push(particles, at + MOMENTUM, E, B, kick, c);
}
