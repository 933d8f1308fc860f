/** What the closures share. */
import type { Bulk } from "../speeds.js";
import type { Vector } from "../variables.js";

/** A fluid's offsets. Conserved states and fluxes hold momentum at `U`. */
export const RHO = 0;
export const U = 1;
export const PRESSURE = 4;

/** At or below this B² the field has no direction. */
export const VANISHING_FIELD = 1e-30;

/** The components of a symmetric tensor, in the order in which they are stored. */
export const COMPONENTS = ["xx", "xy", "xz", "yy", "yz", "zz"] as const;

/** A component of bb = B B / B², or of I/3 where the field vanishes. */
export function bb(B: Vector, i: number, j: number): number {
  const B2 = B[0] * B[0] + B[1] * B[1] + B[2] * B[2];
  if (B2 <= VANISHING_FIELD) return i === j ? 1 / 3 : 0;
  return (B[i] * B[j]) / B2;
}

/** The i and j of those components. */
export const ROWS = [0, 0, 0, 1, 1, 2];
export const COLUMNS = [0, 1, 2, 1, 2, 2];

/** p = tr P/3 */
export function averagePart(P: ArrayLike<number>): number {
  return (P[0] + P[3] + P[5]) / 3;
}

/** p∥ = bb : P */
export function parallelPart(P: ArrayLike<number>, B: Vector): number {
  let sum = 0;
  for (let n = 0; n < 6; n++) sum += (ROWS[n] === COLUMNS[n] ? 1 : 2) * P[n] * bb(B, ROWS[n], COLUMNS[n]);
  return sum;
}

/** The row bb·n, for the normal n along an axis. */
export function bbRow(B: Vector, axis: number, row: Vector): void {
  const B2 = B[0] * B[0] + B[1] * B[1] + B[2] * B[2];
  const share = B2 <= VANISHING_FIELD ? 0 : B[axis] / B2;
  row[0] = share * B[0];
  row[1] = share * B[1];
  row[2] = share * B[2];
  if (B2 <= VANISHING_FIELD) row[axis] = 1 / 3;
}

/** A component as a formula, such as "xy". */
export function bbFormula([i, j]: string): string {
  const B2 = "(Bx^2 + By^2 + Bz^2)";
  return `if(${B2} > ${VANISHING_FIELD}, B${i}*B${j}/${B2}, ${i === j ? "1/3" : 0})`;
}

/** p∥ = bb : P, as a formula of the components' own. */
export function parallelFormula(P: readonly string[]): string {
  return `(${COMPONENTS.map((ij, n) => `${ij[0] === ij[1] ? "" : "2*"}${P[n]}*${bbFormula(ij)}`).join(" + ")})`;
}

/** The components of p⊥ I + (p∥ − p⊥) bb, as formulas. */
export function gyrotropicFormulas(p: string, ppar: string): string[] {
  if (p === ppar) return COMPONENTS.map(([i, j]) => (i === j ? p : "0"));
  return COMPONENTS.map(
    (ij) => `${ij[0] === ij[1] ? `(3*${p} - ${ppar})/2 + ` : ""}1.5*(${ppar} - ${p})*${bbFormula(ij)}`,
  );
}

/** The greater of g u + fast and u + slow, where the squares of the fast and slow speeds are the roots of a⁴ − X a² + Y. */
export function fastestRoot({ u, g }: Bulk, X: number, Y: number): number {
  const r = Math.sqrt(Math.max(0, X * X - 4 * Y));
  return Math.max(g * u + Math.sqrt((X + r) / 2), u + Math.sqrt(Math.max(0, X - r) / 2));
}
