import { P, PPAR, RHO, U } from "./layout.js";
import { GAMMA, type Model } from "./model.js";
import { bb, type State } from "./variables.js";

/** Adds one axis's share of the pressure sources to `rate`. `gradient` is ∂W/∂x along that axis. */
export function addPressureSources(model: Model, w: State, gradient: State, axis: number, rate: State): void {
  for (const { start: s, closure } of model.fluids) {
    // D = ∇·u and S = bb : ∇u
    const D = gradient[s + U + axis];
    let S = 0;
    for (let i = 0; i < 3; i++) S += bb(model, w, axis, i) * gradient[s + U + i];

    const p = w[s + P];
    const ppar = w[s + PPAR];
    rate[s + PPAR] -= 2 * ppar * S;
    if (model.scheme.energyEquation) continue;
    rate[s + P] += closure === "anisotropic" ? (p - ppar) * S - (p - ppar / 3) * D : -(GAMMA - 1) * p * D;
  }
}

/** The source of φ: c_E c² Σ k ρ, which balances c_E ∇·E where Gauss's law holds. */
export function chargeSource(model: Model, w: State): number {
  let charge = 0;
  for (const { start, k } of model.fluids) charge += k * w[start + RHO];
  return model.cleaning.eSpeed * model.lightSpeed * model.lightSpeed * charge;
}
