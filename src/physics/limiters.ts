import type { Scheme } from "./model.js";
import type { State } from "./variables.js";

/**
 * The limited difference `up` of a cell whose differences to its neighbours are `lo` and `hi`: its upper face has
 * W + up/2. Its lower face has W − down/2, where `down` is this function with the two differences swapped.
 */
export function limitedDifference({ limiter, limiterBeta: beta }: Scheme, lo: number, hi: number): number {
  if (limiter === "none") return (lo + hi) / 2;
  const monotone = (lo > 0 && hi > 0) || (lo < 0 && hi < 0);
  if (!monotone) return 0;
  const smaller = Math.min(Math.abs(lo), Math.abs(hi));
  if (limiter === "minmod") return Math.sign(lo) * smaller;
  const smooth = limiter === "mc" ? (lo + hi) / 2 : (lo + 2 * hi) / 3;
  return Math.sign(lo) * Math.min(beta * smaller, Math.abs(smooth));
}

/** A cell's values on its two faces along an axis. */
export interface Edges {
  readonly lower: State;
  readonly upper: State;
}

export function reconstruct(scheme: Scheme, below: State, here: State, above: State, edges: Edges): void {
  const isSymmetric = scheme.limiter !== "koren";
  for (let v = 0; v < here.length; v++) {
    const lo = here[v] - below[v];
    const hi = above[v] - here[v];
    const up = limitedDifference(scheme, lo, hi);
    const down = isSymmetric ? up : limitedDifference(scheme, hi, lo);
    edges.lower[v] = here[v] - down / 2;
    edges.upper[v] = here[v] + up / 2;
  }
}
