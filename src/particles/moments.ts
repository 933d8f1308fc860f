/** From particles to a fluid: sums at the nodes, and their means over a fluid's cell. */
import { closureOf } from "../physics/closures/index.js";
import { COLUMNS, ROWS } from "../physics/closures/parts.js";
import { RHO, U } from "../physics/layout.js";
import type { Fluid } from "../physics/model.js";
import { squared, type State, type Vector } from "../physics/variables.js";
import { MOMENTUM, WEIGHT } from "./particle.js";
import { lorentzFactor } from "./push.js";

/** A node's sums, of w times: 1; v; u; the six components of (u v + v u)/2; and c² (γ − 1). */
export const [SUM_V, SUM_U, SUM_UV, SUM_ENERGY, SUMS] = [1, 4, 7, 13, 14];

/** What the particle at `at` adds to the sums, before the weight of a node. */
export function momentsOf(particles: Float64Array, at: number, c: number, terms: Float64Array): void {
  const u = at + MOMENTUM;
  const w = particles[at + WEIGHT];
  const gamma = lorentzFactor(particles, u, c);
  terms[0] = w;
  for (let i = 0; i < 3; i++) {
    terms[SUM_U + i] = w * particles[u + i];
    terms[SUM_V + i] = terms[SUM_U + i] / gamma;
  }
  for (let n = 0; n < 6; n++) terms[SUM_UV + n] = terms[SUM_V + ROWS[n]] * particles[u + COLUMNS[n]];
  terms[SUM_ENERGY] = (w * squared(particles, u)) / (gamma + 1);
}

/** The sign of each sum in a mirror across the axes whose bits are set. */
export function mirrorSign(sum: number, mirrors: number): number {
  const along = (axis: number): number => ((mirrors >> axis) & 1 ? -1 : 1);
  if (sum === 0 || sum === SUM_ENERGY) return 1;
  return sum < SUM_UV ? along((sum - 1) % 3) : along(ROWS[sum - SUM_UV]) * along(COLUMNS[sum - SUM_UV]);
}

/**
 * Writes a fluid's variables from the mean sums over a volume, with the whole field B:  n = Σw/V,  U = Σwv/Σw,  and
 * P = m sym(Σwuv − (Σwu) U)/V. Returns whether they are a fluid's, with n and the pressures positive.
 */
export function fluidOf(fluid: Fluid, sums: Float64Array, volume: number, B: Vector, w: State): boolean {
  const s = fluid.start;
  const closure = closureOf(fluid);
  w[s + RHO] = (fluid.mass * sums[0]) / volume;
  for (let i = 0; i < 3; i++) w[s + U + i] = sums[SUM_V + i] / sums[0];
  const P = ROWS.map((i, n) => {
    const carried = (sums[SUM_U + i] * w[s + U + COLUMNS[n]] + sums[SUM_U + COLUMNS[n]] * w[s + U + i]) / 2;
    return (fluid.mass * (sums[SUM_UV + n] - carried)) / volume;
  });
  closure.fromTensor(P, B, w, s);
  return w[s + RHO] > 0 && closure.isVital(w, s);
}
