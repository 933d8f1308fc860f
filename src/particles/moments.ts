/** From particles to a fluid: sums at the nodes, and their means over a fluid's cell. */
import { COLUMNS, ROWS } from "../physics/closures/parts.js";
import { RHO, U } from "../physics/layout.js";
import { squared, type State } from "../physics/variables.js";
import { MOMENTUM, WEIGHT } from "./particle.js";
import { lorentzFactor } from "./push.js";
import type { Species } from "./species.js";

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
 * Writes ρ and U from the mean sums over a volume, at the start of a fluid's variables, and fills P:  n = Σw/V,
 * U = Σwv/Σw,  and  P = m sym(Σwuv − (Σwu) U)/V. Where there are no particles, all are 0.
 */
export function momentsFrom(
  { mass, fluid: { start } }: Species,
  sums: Float64Array,
  volume: number,
  w: State,
  P: Float64Array,
): void {
  w[start + RHO] = (mass * sums[0]) / volume;
  for (let i = 0; i < 3; i++) w[start + U + i] = sums[0] > 0 ? sums[SUM_V + i] / sums[0] : 0;
  for (let n = 0; n < 6; n++) {
    const [i, j] = [ROWS[n], COLUMNS[n]];
    const carried = (sums[SUM_U + i] * w[start + U + j] + sums[SUM_U + j] * w[start + U + i]) / 2;
    // The pressure of a lone particle is 0, but for rounding.
    P[n] = Math.max(i === j ? 0 : -Infinity, (mass * (sums[SUM_UV + n] - carried)) / volume);
  }
}
