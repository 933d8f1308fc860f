/** A particle's substep. */
import type { WideSums } from "../../particles/exact-sums.js";
import { CELL, MOMENTUM, PLACE, WEIGHT } from "../../particles/particle.js";
import { lorentzFactor } from "../../particles/push.js";
import type { Species } from "../../particles/species.js";
import { vectors } from "../../physics/variables.js";
import { depositLeg } from "./deposit.js";
import type { Fields } from "./fields.js";
import { pushIn } from "./gather.js";
import type { Mesh } from "./mesh.js";
import type { Stencil } from "./shape.js";

export const [GOES_ON, BOUNCES, LEAVES] = [0, 1, 2];

/** What becomes of a particle whose cell's index along an axis would be this. */
export function meetSide({ sides, cells, region }: Mesh, axis: number, index: number): number {
  const side = index < 0 ? sides[axis][0] : index >= cells[axis] ? sides[axis][1] : "periodic";
  return side === "periodic" ? GOES_ON : side === "wall" && region.walls === "reflecting" ? BOUNCES : LEAVES;
}

/** What all the particles of a substep share. */
export interface Surroundings {
  readonly stencil: Stencil;
  readonly felt: Fields;
  readonly J: WideSums;
  readonly delta: number;
  readonly c: number;
}

const [START, MEETING, END, V] = vectors(4);

/**
 * Pushes the particle at `at`, moves it, and deposits its current: as one leg within its cell, or as two, which meet on
 * each face that is crossed, and else midway. Returns whether it is still in the region. If its u is no longer finite, it stays put.
 */
export function advanceParticle(
  { stencil, felt, J, delta, c }: Surroundings,
  species: Species,
  particles: Float64Array,
  at: number,
): boolean {
  const { mesh } = stencil;
  const { dimensions, h, cells } = mesh;
  pushIn(felt, stencil, particles, at, (species.k * delta) / 2, c);
  const gamma = lorentzFactor(particles, at + MOMENTUM, c);
  if (!Number.isFinite(gamma)) return true;

  let crosses = false;
  for (let i = 0; i < dimensions; i++) {
    START[i] = particles[at + PLACE + i];
    END[i] = START[i] + (particles[at + MOMENTUM + i] * delta) / (gamma * h[i]);
    MEETING[i] = END[i] < 0 ? 0 : END[i] >= 1 ? 1 : (START[i] + END[i]) / 2;
    crosses ||= END[i] < 0 || END[i] >= 1;
  }
  const charge = (species.charge * particles[at + WEIGHT]) / mesh.volume;
  for (let i = 0; i < 3; i++) V[i] = particles[at + MOMENTUM + i] / (crosses ? 2 * gamma : gamma);
  for (let i = 0; crosses && i < dimensions; i++) V[i] = ((MEETING[i] - START[i]) * h[i]) / delta;
  depositLeg(stencil, START, crosses ? MEETING : END, charge, V, J);

  if (crosses) {
    for (let i = 0, stride = 1; i < dimensions; stride *= cells[i++]) {
      const way = END[i] < 0 ? -1 : END[i] >= 1 ? 1 : 0;
      const index = stencil.index[i];
      const fate = meetSide(mesh, i, index + way);
      if (fate === LEAVES) return false;
      if (fate === BOUNCES) {
        END[i] = 2 * MEETING[i] - END[i];
        particles[at + MOMENTUM + i] *= -1;
      } else {
        particles[at + CELL] += stride * (((index + way + cells[i]) % cells[i]) - index);
        END[i] -= way;
        MEETING[i] -= way;
      }
      V[i] = ((END[i] - MEETING[i]) * h[i]) / delta;
    }
    stencil.moveTo(particles[at + CELL]);
    depositLeg(stencil, MEETING, END, charge, V, J);
  }
  for (let i = 0; i < dimensions; i++) particles[at + PLACE + i] = END[i];
  return true;
}
