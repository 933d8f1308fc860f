/** Ten moments: the whole pressure tensor, with  ∂P/∂t + ∇·(uP) = −(P·G + (P·G)ᵀ) + k L(P, B)  and G = ∇u. */
import { leastEigenvalue } from "../eigenvalue.js";
import { solveInPlace } from "../lu.js";
import type { State } from "../variables.js";
import type { Closure } from "./closure.js";
import { COMPONENTS, gyrotropicFormulas, parallelFormula, PRESSURE, U } from "./parts.js";

/** The place of P_ij among the six components, and the i and j of each. */
const PLACE = Int32Array.of(0, 1, 2, 1, 3, 4, 2, 4, 5);
const [ROW, COLUMN] = [0, 1].map((n) => Int32Array.from(COMPONENTS, (name) => "xyz".indexOf(name[n])));
const placeOf = (i: number, j: number): number => PLACE[3 * i + (j % 3)];
const DIAGONAL = [0, 1, 2].map((i) => PRESSURE + placeOf(i, i));

/** The terms of L(P, B), from (P_i × B)_j = P_im B_n − P_in B_m for the right-handed triple (j, m, n). */
const GYRATION = COMPONENTS.flatMap((_, row) =>
  [
    [ROW[row], COLUMN[row]],
    [COLUMN[row], ROW[row]],
  ].flatMap(([i, j]) => [
    { row, column: placeOf(i, j + 1), along: (j + 2) % 3, sign: 1 },
    { row, column: placeOf(i, j + 2), along: (j + 1) % 3, sign: -1 },
  ]),
);

/** The least eigenvalue that a step may leave, over p. */
const LEAST_SHARE = 0.001;

const component = (w: State, s: number, i: number, j: number): number => w[s + PRESSURE + placeOf(i, j)];
const averageOf = (w: State, s: number): number => (w[s + DIAGONAL[0]] + w[s + DIAGONAL[1]] + w[s + DIAGONAL[2]]) / 3;

/** Whether P − shift I is positive definite: all the pivots of its LDLᵀ factors are positive. */
function exceeds(w: State, s: number, shift: number): boolean {
  const xy = component(w, s, 0, 1);
  const xz = component(w, s, 0, 2);
  const first = component(w, s, 0, 0) - shift;
  const second = component(w, s, 1, 1) - shift - (xy * xy) / first;
  const between = component(w, s, 1, 2) - (xy * xz) / first;
  return (
    first > 0 && second > 0 && component(w, s, 2, 2) - shift - (xz * xz) / first - (between * between) / second > 0
  );
}

const matrix = new Float64Array(36);
const unknowns = new Float64Array(6);

export const tensor: Closure = {
  variables: COMPONENTS.map((ij) => `p${ij}`),
  trace: DIAGONAL,
  diagonal: DIAGONAL,
  copies: [],
  ownKeys: ["pressure_tensor"],
  mirrored: (axis) => [1, 2].map((turn) => PRESSURE + placeOf(axis, axis + turn)),

  fromGyrotropic: gyrotropicFormulas,
  explicit: {
    key: "pressure_tensor",
    isValid: ([xx, xy, xz, yy, yz, zz]) =>
      `${xx} > 0 and ${xx}*${yy} > ${xy}^2 and ${xx}*${yy}*${zz} + 2*${xy}*${yz}*${xz} > ${xx}*${yz}^2 + ${yy}*${xz}^2 + ${zz}*${xy}^2`,
    demand: "positive definite",
  },
  derived: (own) => [
    ["p", `(${own("pxx")} + ${own("pyy")} + ${own("pzz")})/3`],
    ["ppar", parallelFormula(COMPONENTS.map((ij) => own(`p${ij}`)))],
  ],

  fromTensor: (P, _, w, s) => w.set(P, s + PRESSURE),

  stress(w, s, _, axis, T) {
    for (let i = 0; i < 3; i++) T[i] = component(w, s, i, axis);
  },

  stiffness: ({ start }, w, _, axis) => 3 * Math.max(0, component(w, start, axis, axis)),

  /** A bound, not a root: u + √(Σ Π/ρ + g V²). */
  magnetosonicSpeed: (_, __, { rho, u, V2, g, stiffness: sum }) => u + Math.sqrt(sum / rho + g * V2),

  /** With the energy equation only the traceless part: the flux of energy has the rest. */
  addPressureSources({ start: s, energyEquation }, w, _, gradient, axis, rate) {
    let trace = 0;
    if (energyEquation) for (let i = 0; i < 3; i++) trace += component(w, s, i, axis) * gradient[s + U + i];
    for (let n = 0; n < 6; n++) {
      const i = ROW[n];
      const j = COLUMN[n];
      const source = component(w, s, i, axis) * gradient[s + U + j] + component(w, s, j, axis) * gradient[s + U + i];
      rate[s + PRESSURE + n] -= source - (i === j ? (2 / 3) * trace : 0);
    }
  },

  /** ΔP = τ R[P] + τ k L(P⁰ + β ΔP, B), with L(P, B)_ij = (P_i × B)_j + (P_j × B)_i, as a dense 6×6 system. */
  gyrate({ start: s, k }, w0, B, tau, beta, change) {
    for (let n = 0; n < 36; n++) matrix[n] = n % 7 === 0 ? 1 : 0;
    for (let row = 0; row < 6; row++) unknowns[row] = change[s + PRESSURE + row];
    for (const { row, column, along, sign } of GYRATION) {
      const factor = tau * k * sign * B[along];
      unknowns[row] += factor * w0[s + PRESSURE + column];
      matrix[6 * row + column] -= beta * factor;
    }
    solveInPlace(matrix, unknowns);
    for (let row = 0; row < 6; row++) change[s + PRESSURE + row] = unknowns[row];
  },

  /** Shrinks the anisotropy until the least eigenvalue is a thousandth of p. */
  clip(w, s) {
    const p = averageOf(w, s);
    if (!(p > 0) || exceeds(w, s, LEAST_SHARE * p)) return false;
    const P = w.subarray(s + PRESSURE, s + PRESSURE + 6);
    const kept = ((1 - LEAST_SHARE) * p) / (p - leastEigenvalue(P));
    for (let n = 0; n < 6; n++) P[n] = ROW[n] === COLUMN[n] ? p + (P[n] - p) * kept : P[n] * kept;
    return true;
  },

  isVital: (w, s) => averageOf(w, s) > 0,
};
