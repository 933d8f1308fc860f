/** From a fluid to particles, a pair at a time. Each pair has exactly the fluid's density and current, and on average its pressure. */
import { closureOf } from "../physics/closures/index.js";
import { RHO, U } from "../physics/closures/parts.js";
import type { Fluid } from "../physics/model.js";
import { dot, scale, squared, type State, type Vector, vectors } from "../physics/variables.js";
import { MOMENTUM, PARTICLE, WEIGHT } from "./particle.js";
import { lorentzFactor } from "./push.js";
import { normals } from "./random.js";
import type { Species } from "./species.js";
import { juttnerSquare, kappaFactor, LEAST_HOT } from "./tails.js";

/** What particles are loaded from: ρ; the flow Γ U, which keeps its digits near c; and the six components of P. */
export const [FLOW, TENSOR, PLASMA] = [1, 4, 10];

/** The share of c to which a stepped fluid's velocity is held, as nothing else bounds it. */
export const MOST_FLOW = 0.95;
/** A pivot under this share of the trace is rounding: P may be singular, as p⊥ may be 0. */
const LEAST_PIVOT = 1e-6;

const [ROW, NORMALS, SPREAD] = vectors(3);

/** Writes a fluid of the state `w`, in the whole field B, as a plasma. Returns whether its speed had to be held. */
export function plasmaOf(
  fluid: Pick<Fluid, "start" | "closure">,
  c: number,
  w: State,
  B: Vector,
  plasma: Float64Array,
  mostFlow = MOST_FLOW,
): boolean {
  const share = Math.sqrt(squared(w, fluid.start + U)) / c;
  const factor = Math.min(1, mostFlow / share) / Math.sqrt(1 - Math.min(share, mostFlow) ** 2);
  plasma[RHO] = w[fluid.start + RHO];
  for (let i = 0, n = TENSOR; i < 3; i++) {
    plasma[FLOW + i] = factor * w[fluid.start + U + i];
    closureOf(fluid).stress(w, fluid.start, B, i, ROW);
    for (let j = i; j < 3; j++) plasma[n++] = ROW[j];
  }
  return share > mostFlow;
}

/** Three numbers g, each with a mean square of 1: normal ones, scaled to the tail of a kappa or of a hot distribution. */
function thermalDraw(key: number, theta: number, kappa: number | undefined, g: Vector): void {
  normals(key, g);
  if (kappa) scale(g, 0, Math.sqrt(kappaFactor(key, kappa)));
  else if (theta >= LEAST_HOT) scale(g, 0, Math.sqrt(juttnerSquare(key, theta) / squared(g, 0)));
}

const perRoot = (pivot: number, least: number): number => (pivot > least ? 1 / Math.sqrt(pivot) : 0);

/** s = L g, where L Lᵀ = P/ρ. */
function thermalSpread(plasma: Float64Array, trace: number, g: Vector, s: Vector): void {
  const least = LEAST_PIVOT * trace;
  const first = perRoot(plasma[TENSOR], least);
  const yx = plasma[TENSOR + 1] * first;
  const zx = plasma[TENSOR + 2] * first;
  const yy = plasma[TENSOR + 3] - yx * yx;
  const second = perRoot(yy, least);
  const zy = (plasma[TENSOR + 4] - yx * zx) * second;
  const zz = plasma[TENSOR + 5] - zx * zx - zy * zy;
  s[0] = plasma[TENSOR] * first * g[0];
  s[1] = yx * g[0] + yy * second * g[1];
  s[2] = zx * g[0] + zy * g[1] + zz * perRoot(zz, least) * g[2];
  scale(s, 0, 1 / Math.sqrt(plasma[RHO]));
}

/**
 * Gives the two particles at `at` their u and their weights, for a plasma whose ρ is not 0. `key` is the pair's, and
 * `volume` what a particle stands for. The thermal momenta ±u′ are boosted by the flow. (A plain Gaussian in u would be
 * short of both current and pressure, by 5% for GEM's electrons.)
 */
export function loadPair(
  { mass, kappa }: Pick<Species, "mass" | "kappa">,
  c: number,
  plasma: Float64Array,
  key: number,
  volume: number,
  particles: Float64Array,
  at: number,
): void {
  const ofFlow = lorentzFactor(plasma, FLOW, c);
  const trace = plasma[TENSOR] + plasma[TENSOR + 3] + plasma[TENSOR + 5];
  thermalDraw(key, (ofFlow * trace) / (3 * plasma[RHO] * c * c), kappa, NORMALS);
  thermalSpread(plasma, trace, NORMALS, SPREAD);
  const eta = (ofFlow * squared(SPREAD, 0)) / (2 * c * c);
  const gamma = eta + Math.sqrt(1 + eta * eta);
  for (let n = 0, to = at; n < 2; n++, to += PARTICLE) {
    const factor = (n === 0 ? 1 : -1) * Math.sqrt(ofFlow * gamma);
    const a = (factor * dot(SPREAD, 0, plasma, FLOW)) / (ofFlow * c * c);
    for (let i = 0; i < 3; i++)
      particles[to + MOMENTUM + i] = factor * SPREAD[i] + plasma[FLOW + i] * (gamma + (ofFlow * a) / (ofFlow + 1));
    particles[to + WEIGHT] = ((1 + a / gamma) * volume * plasma[RHO]) / mass;
  }
}
