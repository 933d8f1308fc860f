/** The sizes of thermal velocities that are not Gaussian. Each try takes the next few numbers of a pair's key. */
import { chance } from "./random.js";

/** Below this T/mc² a plasma is loaded as a Gaussian. */
export const LEAST_HOT = 0.003;
/** Seven tries in ten or more succeed, so the last of these is never reached. */
export const MOST_TRIES = 32;

/**
 * u·v/(θc²), for one u from the Maxwell–Jüttner distribution at θ = T/mc². Its energy x = (γ − 1)/θ has the density
 * √x (1 + θx) √(1 + θx/2) exp(−x). With 1 + √(θx/2) for the root, that is a sum of gamma distributions of the orders
 * 3/2, 2, 5/2 and 3, and rejection makes up the difference.
 */
export function juttnerSquare(key: number, theta: number): number {
  const root = Math.sqrt(theta / 2);
  const first = Math.sqrt(Math.PI) / 2;
  const second = first + root;
  const third = second + 1.5 * first * theta;
  const all = third + 2 * root * theta;
  let x = 0;
  for (let n = 4; n < 4 + 6 * MOST_TRIES; n += 6) {
    const term = all * chance(key, n);
    const isWholeOrder = term >= third || (term >= first && term < second);
    const half = isWholeOrder ? 1 : Math.cos(Math.PI * chance(key, n + 1)) ** 2;
    x = -Math.log(chance(key, n + 2) * (term < second ? 1 : chance(key, n + 3))) - half * Math.log(chance(key, n + 4));
    if (chance(key, n + 5) * (1 + root * Math.sqrt(x)) < Math.sqrt(1 + (theta * x) / 2)) break;
  }
  return (x * (2 + theta * x)) / (1 + theta * x);
}

/** (2κ − 3)/χ², with χ² of 2κ − 1 degrees of freedom: twice a gamma variate, by the method of Marsaglia and Tsang (2000). */
export function kappaFactor(key: number, kappa: number): number {
  const d = kappa - 5 / 6;
  let cube = 1;
  for (let n = 4; n < 4 + 3 * MOST_TRIES; n += 3) {
    const g = Math.sqrt(-2 * Math.log(chance(key, n))) * Math.cos(2 * Math.PI * chance(key, n + 1));
    const base = 1 + g / Math.sqrt(9 * d);
    if (base <= 0) continue;
    cube = base * base * base;
    if (Math.log(chance(key, n + 2)) < (g * g) / 2 + d * (1 - cube + Math.log(cube))) break;
  }
  return (kappa - 1.5) / (d * cube);
}
