/** A tracer on the host: ten numbers in a row. Its id is its place among its set's. */

/**
 * The first eight are a particle's, in a cell of the fluids' grid; along an axis that the grid lacks, its place is its
 * coordinate. Then come its fate, and the number of steps after which it had ended.
 */
export const [FATE, ENDED] = [8, 9];
export const TRACER = 10;

/** How a tracer ended, by the number that files give. */
export const FATES = [
  "in flight",
  "in a body",
  "past the lower x end",
  "past the upper x end",
  "past the lower y end",
  "past the upper y end",
  "past the lower z end",
  "past the upper z end",
  "in too strong a field",
] as const;
export const [IN_FLIGHT, IN_BODY, PAST_END, LOST] = [0, 1, 2, 8];

/** The most that a tracer turns in a substep, in radians; and the most substeps in a step, past which it is lost. */
export const MOST_TURN = 0.3;
export const MOST_TRACER_SUBSTEPS = 4096;
/** The cells that light may cross in a step: a tracer then reads no cell beyond its slab's halo. */
export const MOST_CELLS_A_STEP = 1.5;
