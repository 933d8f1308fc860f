/** Six moments: the average pressure p, and the pressure p∥ along the magnetic field. */
import type { Closure } from "./closure.js";
import {
  averagePart,
  bb,
  bbRow,
  COMPONENTS,
  fastestRoot,
  gyrotropicFormulas,
  parallelPart,
  PRESSURE,
  U,
} from "./parts.js";

const [P, PPAR] = [PRESSURE, PRESSURE + 1];
const ROW = new Float64Array(3);

/** p⊥ = (3p − p∥)/2 */
function perpendicularPressure(p: number, ppar: number): number {
  return (3 * p - ppar) / 2;
}

export const anisotropic: Closure = {
  variables: ["p", "ppar"],
  trace: [P],
  diagonal: [P, PPAR],
  copies: [],
  ownKeys: ["bounded_anisotropy"],
  mirrored: () => [],

  fromGyrotropic: (p, ppar) => [p, ppar],
  derived: (own) => gyrotropicFormulas(own("p"), own("ppar")).map((formula, n) => [`p${COMPONENTS[n]}`, formula]),

  fromTensor(whole, B, w, s) {
    w[s + P] = averagePart(whole);
    w[s + PPAR] = parallelPart(whole, B);
  },

  /** T = p⊥ n + (p∥ − p⊥) bb·n */
  stress(w, s, B, axis, T) {
    const pperp = perpendicularPressure(w[s + P], w[s + PPAR]);
    const excess = w[s + PPAR] - pperp;
    bbRow(B, axis, T);
    T[0] *= excess;
    T[1] *= excess;
    T[2] *= excess;
    T[axis] += pperp;
  },

  /** As p and p∥ are limited apart, a face's p⊥ can be negative. */
  stiffness({ start: s }, w, B, axis) {
    const bn2 = bb(B, axis, axis);
    return 3 * w[s + PPAR] * bn2 + 2 * Math.max(0, perpendicularPressure(w[s + P], w[s + PPAR])) * (1 - bn2);
  },

  magnetosonicSpeed({ fluids, lightSpeed: c }, w, bulk, axis) {
    const { rho, B, V2, g, h } = bulk;
    let p = 0;
    let ppar = 0;
    for (let n = 0; n < fluids.length; n++) {
      p += w[fluids[n].start + P];
      ppar += w[fluids[n].start + PPAR];
    }
    const bn2 = bb(B, axis, axis);
    const Vn2 = (B[axis] * B[axis]) / rho;
    const Ppar = ppar / rho;
    const Pperp = Math.max(0, perpendicularPressure(p, ppar)) / rho;
    const thermal = 3 * Ppar * Pperp * (2 - bn2) - Pperp * Pperp * (1 - bn2) - 3 * Ppar * Ppar * bn2;
    const X = g * (2 * Pperp + (2 * Ppar - Pperp) * bn2 + (3 * Ppar * Vn2) / (c * c) + V2 * h);
    return fastestRoot(bulk, X, g * (3 * Ppar * Vn2 * h + bn2 * thermal));
  },

  addPressureSources({ start: s, energyEquation }, w, B, gradient, axis, rate) {
    // D = ∇·u and S = bb : ∇u
    const D = gradient[s + U + axis];
    bbRow(B, axis, ROW);
    const S = ROW[0] * gradient[s + U] + ROW[1] * gradient[s + U + 1] + ROW[2] * gradient[s + U + 2];

    const p = w[s + P];
    const ppar = w[s + PPAR];
    rate[s + PPAR] -= 2 * ppar * S;
    if (!energyEquation) rate[s + P] += (p - ppar) * S - (p - ppar / 3) * D;
  },

  /** Keeps p⊥ ≥ 0. */
  clip(w, s) {
    const acts = w[s + PPAR] > 3 * w[s + P];
    if (acts) w[s + PPAR] = 3 * w[s + P];
    return acts;
  },

  /** Between the kinetic mirror threshold and the firehose threshold. */
  bound(w, s, r) {
    const mirror = 9 / (6 + r + Math.sqrt((6 + r) ** 2 - 27));
    w[s + PPAR] = Math.min(Math.max(w[s + PPAR], mirror * w[s + P]), (1 + (2 * r) / 3) * w[s + P]);
  },

  isVital: (w, s) => w[s + P] > 0 && w[s + PPAR] > 0,
};
