import { P, PPAR, RHO, U } from "./layout.js";
import { GAMMA, type Model } from "./model.js";

/** The variables of one cell or one face, in the order of the layout. */
export type State = Float64Array;

/** At or below this B² the field has no direction. */
export const VANISHING_FIELD = 1e-30;

/** The squared length of the vector that starts at index `at`. */
export function squared(w: State, at: number): number {
  return w[at] * w[at] + w[at + 1] * w[at + 1] + w[at + 2] * w[at + 2];
}

/** p⊥ = (3p − p∥)/2 */
export function perpendicularPressure(p: number, ppar: number): number {
  return (3 * p - ppar) / 2;
}

/** A component of bb = B B / B², or of I/3 where the field vanishes. */
export function bb({ layout: { B } }: Model, w: State, i: number, j: number): number {
  const B2 = squared(w, B);
  if (B2 <= VANISHING_FIELD) return i === j ? 1 / 3 : 0;
  return (w[B + i] * w[B + j]) / B2;
}

/** U(W): m = ρu in place of u and, with the energy equation, e = p/(γ−1) + ρu²/2 in place of p. */
export function conserved(model: Model, w: State, u: State): void {
  u.set(w);
  for (const { start: s } of model.fluids) {
    for (let i = 0; i < 3; i++) u[s + U + i] = w[s + RHO] * w[s + U + i];
    if (model.scheme.energyEquation) u[s + P] = w[s + P] / (GAMMA - 1) + (w[s + RHO] * squared(w, s + U)) / 2;
  }
}

/** W(U). The isotropic closure has p∥ = p. */
export function primitive(model: Model, u: State, w: State): void {
  w.set(u);
  for (const { start: s, closure } of model.fluids) {
    for (let i = 0; i < 3; i++) w[s + U + i] = u[s + U + i] / u[s + RHO];
    if (model.scheme.energyEquation) w[s + P] = (GAMMA - 1) * (u[s + P] - (w[s + RHO] * squared(w, s + U)) / 2);
    if (closure === "isotropic") w[s + PPAR] = w[s + P];
  }
}

/** The first variable that is not finite, or that is a ρ, p or p∥ and not positive; −1 in a healthy state. */
export function badVariable(model: Model, w: State): number {
  for (const { start: s } of model.fluids) {
    if (w[s + RHO] <= 0) return s + RHO;
    if (w[s + P] <= 0) return s + P;
    if (w[s + PPAR] <= 0) return s + PPAR;
  }
  for (let v = 0; v < w.length; v++) if (!Number.isFinite(w[v])) return v;
  return -1;
}
