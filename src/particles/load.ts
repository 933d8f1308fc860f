/** From a fluid to particles, a pair at a time. Each pair has exactly the fluid's density and current, and on average its pressure. */
import { closureOf } from "../physics/closures/index.js";
import { RHO, U } from "../physics/layout.js";
import type { Fluid } from "../physics/model.js";
import { dot, squared, type State, type Vector, vectors } from "../physics/variables.js";
import { MOMENTUM, PARTICLE, WEIGHT } from "./particle.js";

const MOST_FLOW = 0.95;
/** A pivot under this share of the trace is rounding: P may be singular, as p⊥ may be 0. */
const LEAST_PIVOT = 1e-6;

const [X, Y, Z, FLOW, SPREAD] = vectors(5);

/** s = L g, where L Lᵀ = P/ρ. */
function thermalSpread(fluid: Pick<Fluid, "start" | "closure">, w: State, B: Vector, g: Vector, s: Vector): void {
  for (let axis = 0; axis < 3; axis++)
    closureOf(fluid).stress(w, fluid.start, B, axis, axis === 0 ? X : axis === 1 ? Y : Z);
  const least = LEAST_PIVOT * (X[0] + Y[1] + Z[2]);
  const perRoot = (pivot: number): number => (pivot > least ? 1 / Math.sqrt(pivot) : 0);
  const first = perRoot(X[0]);
  const [yx, zx] = [X[1] * first, X[2] * first];
  const yy = Y[1] - yx * yx;
  const second = perRoot(yy);
  const zy = (Y[2] - yx * zx) * second;
  const zz = Z[2] - zx * zx - zy * zy;
  const perMass = 1 / Math.sqrt(w[fluid.start + RHO]);
  s[0] = perMass * X[0] * first * g[0];
  s[1] = perMass * (yx * g[0] + yy * second * g[1]);
  s[2] = perMass * (zx * g[0] + zy * g[1] + zz * perRoot(zz) * g[2]);
}

/**
 * Gives the two particles at `at` their u and their weights, for the state `w` with the whole field B, and three
 * standard normal numbers g. `share` is the volume that a particle stands for. The thermal momenta ±u′ are boosted by
 * the flow U. (A plain Gaussian in u would be short of both current and pressure, by 5% for GEM's electrons.)
 */
export function loadPair(
  fluid: Pick<Fluid, "start" | "mass" | "closure">,
  c: number,
  w: State,
  B: Vector,
  g: Vector,
  share: number,
  particles: Float64Array,
  at: number,
  mostFlow = MOST_FLOW,
): void {
  const held = Math.min(1, (mostFlow * c) / Math.sqrt(squared(w, fluid.start + U)));
  for (let i = 0; i < 3; i++) FLOW[i] = held * w[fluid.start + U + i];
  thermalSpread(fluid, w, B, g, SPREAD);
  const ofFlow = 1 / Math.sqrt(1 - squared(FLOW, 0) / (c * c));
  const eta = (ofFlow * squared(SPREAD, 0)) / (2 * c * c);
  const gamma = eta + Math.sqrt(1 + eta * eta);
  for (let n = 0, to = at; n < 2; n++, to += PARTICLE) {
    const factor = (n === 0 ? 1 : -1) * Math.sqrt(ofFlow * gamma);
    const a = (factor * dot(SPREAD, 0, FLOW, 0)) / (c * c);
    for (let i = 0; i < 3; i++)
      particles[to + MOMENTUM + i] = factor * SPREAD[i] + ofFlow * FLOW[i] * (gamma + (ofFlow * a) / (ofFlow + 1));
    particles[to + WEIGHT] = ((1 + a / gamma) * share * w[fluid.start + RHO]) / fluid.mass;
  }
}
