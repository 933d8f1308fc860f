/** Times as step counts. The time after n steps is n Δt, and a millionth of a step counts as none. */
const TOLERANCE = 1e-6;

/** The number of whole steps up to a time. */
export function wholeSteps(time: number, dt: number): number {
  return Math.floor(time / dt + TOLERANCE);
}

/** The length of the short step from the last whole step to a time; 0 if there is none. */
export function remainder(time: number, dt: number): number {
  const rest = time - wholeSteps(time, dt) * dt;
  return rest < TOLERANCE * dt ? 0 : rest;
}

/** The number of steps after which a time is first reached or passed. */
export function stepsToReach(time: number, dt: number): number {
  return Math.max(0, Math.ceil(time / dt - TOLERANCE));
}

/** A product without its rounding: 3 × 0.1 is 0.3. */
export function multiple(count: number, interval: number): number {
  return Number((count * interval).toPrecision(15));
}
