/** Five moments: one pressure p. The fluid also stores a p∥, which copies it. */
import type { Closure } from "./closure.js";
import { averagePart, COMPONENTS, fastestRoot, gyrotropicFormulas, PRESSURE, U } from "./parts.js";

const [P, PPAR] = [PRESSURE, PRESSURE + 1];

export const isotropic: Closure = {
  variables: ["p", "ppar"],
  trace: [P],
  diagonal: [P, PPAR],
  copies: [PPAR],
  ownKeys: ["adiabatic_index"],
  mirrored: () => [],

  fromGyrotropic: (p) => [p, p],
  derived: (own) => gyrotropicFormulas(own("p"), own("p")).map((formula, n) => [`p${COMPONENTS[n]}`, formula]),

  fromTensor(whole, _, w, s) {
    w[s + P] = w[s + PPAR] = averagePart(whole);
  },

  stress(w, s, _, axis, T) {
    T[0] = T[1] = T[2] = 0;
    T[axis] = w[s + P];
  },

  stiffness: ({ start, gamma }, w) => gamma * w[start + P],

  magnetosonicSpeed({ lightSpeed: c }, _, bulk, axis) {
    const { rho, B, stiffness, V2, g, h } = bulk;
    const sound2 = stiffness / rho;
    const Vn2 = (B[axis] * B[axis]) / rho;
    return fastestRoot(bulk, g * (sound2 * (1 + Vn2 / (c * c)) + V2 * h), g * sound2 * Vn2 * h);
  },

  addPressureSources({ start: s, energyEquation, gamma }, w, _, gradient, axis, rate) {
    if (!energyEquation) rate[s + P] -= (gamma - 1) * w[s + P] * gradient[s + U + axis];
  },

  isVital: (w, s) => w[s + P] > 0,
};
