/** Theory for fast and hot particles, and for those that a wall absorbs. Speeds are in c or in thermal speeds, and rates in ω_p. */
import { rootOf } from "./roots.js";

/** By the midpoint rule. */
function integralOf(f: (x: number) => number, from: number, to: number): number {
  const [parts, width] = [20000, (to - from) / 20000];
  let sum = 0;
  for (let n = 0; n < parts; n++) sum += f(from + (n + 0.5) * width);
  return sum * width;
}

/** The share of a Maxwell–Jüttner distribution at θ = T/mc² whose kinetic energy is above `least` times T. */
export function juttnerTail(theta: number, least: number): number {
  const density = (x: number): number => (1 + theta * x) * Math.sqrt(x * (2 + theta * x)) * Math.exp(-x);
  return integralOf(density, least, 50) / integralOf(density, 0, 50);
}

/** Two equal cold beams at ±V, across a wave number k:  ω⁴ − (k² + 1/γ³) ω² − k² V²/γ = 0. */
export function filamentationRate(gamma: number, k: number): number {
  const b = k * k + gamma ** -3;
  return Math.sqrt((Math.sqrt(b * b + (4 * k * k * (1 - gamma ** -2)) / gamma) - b) / 2);
}

/**
 * The fall of the potential to a floating wall, in T/e. Ions and Maxwellian electrons are supplied at one `stream`, and
 * all the ions arrive. The electrons that can climb the fall must have the same flux.
 */
export function sheathDrop(stream: number): number {
  const fluxPast = (drop: number): number =>
    integralOf((v) => (v * Math.exp(-((v - stream) ** 2) / 2)) / Math.sqrt(2 * Math.PI), Math.sqrt(2 * drop), 12);
  return rootOf((drop) => fluxPast(drop) - stream, 0, 20);
}
