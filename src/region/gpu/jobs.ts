/** What a region's kernels are told in each dispatch. */

/** So many things to work on: listed in the tables from the word `list` on, or with a `list` of 0 just numbered. */
const LIST = { count: "u32", list: "u32" } as const;

/**
 * A bank. A layer has the pairs whose numbers leave `firstResidue + layer residueStride` when divided by `modulus`. The
 * skin's particles take its places from `skinAt` on, and it can take another step with at most `most` particles.
 */
export const BANK = {
  species: "u32",
  bins: "u32",
  layers: "u32",
  firstResidue: "u32",
  residueStride: "u32",
  modulus: "u32",
  skinAt: "u32",
  most: "u32",
} as const;

export const JOBS = {
  list: LIST,
  /** `substep` counts them from t = 0. */
  bank: { ...BANK, substep: "u32" },
  /** Whether the state is for an output; and for the fields alone, their slot. */
  take: { ...LIST, isShown: "u32", source: "u32" },
  mean: { keeps: "u32", weight: "f32" },
  cellsOfBank: { ...LIST, ...BANK },
  /** `progress` is how far the substep's middle is through the step. */
  coupling: { ...LIST, progress: "f32" },
  skin: { ...LIST, ...BANK, progress: "f32", load: "u32" },
  /** A pass over `count` vectors of the fields, from one slot to another. */
  pass: { count: "u32", source: "u32", destination: "u32", axis: "u32" },
  watch: { step: "u32" },
  copy: { first: "u32", count: "u32" },
  /** The particles whose lot is under `lot`, with room for `room` of them. */
  sample: { bins: "u32", lot: "u32", room: "u32" },
  count: { bins: "u32", time: "f32" },
} as const;
