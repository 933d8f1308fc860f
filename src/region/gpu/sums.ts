/** The device's moments, which are integers in each node's own frame, as plain sums in f64. */
import { SUM_ENERGY, SUM_U, SUM_UV, SUM_V, SUMS } from "../../particles/moments.js";
import { lorentzFactor } from "../../particles/push.js";
import { COLUMNS, ROWS } from "../../physics/closures/parts.js";
import { FRAME_WORDS } from "./layout.js";

const WORD = 2 ** 32;
/** The last bit of a wide sum, as shaders/particles/exact-sums.wgsl has it. */
const LAST_BIT = 2 ** -23;

/** Brings wide sums that were added word by word back into their words. Returns the number of the first that overflows, or −1. */
export function carry(words: Float64Array): number {
  let first = -1;
  for (let at = words.length - 2; at >= 0; at -= 2) {
    words[at + 1] += (words[at] - (words[at] | 0)) / WORD;
    if (words[at + 1] !== (words[at + 1] | 0)) first = at / 2;
  }
  return first;
}

/** `frames` has six values a node, as shaders/region/frames.wgsl reads them. */
export function plainSums(words: Int32Array, frames: Float32Array, c: number): Float64Array {
  const sums = new Float64Array(words.length / 2);
  const [u, own] = [new Float64Array(3), new Float64Array(SUMS)];
  for (let at = 0, frame = 0; at < sums.length; at += SUMS, frame += FRAME_WORDS) {
    const spread = frames[frame + 3];
    const unit = frames[frame + 4] * LAST_BIT;
    for (let n = 0; n < SUMS; n++) own[n] = unit * (WORD * words[2 * (at + n) + 1] + words[2 * (at + n)]);
    for (let n = SUM_V; n < SUM_UV; n++) own[n] *= spread;
    for (let i = 0; i < 3; i++) u[i] = frames[frame + i];
    const perGamma = 1 / lorentzFactor(u, 0, c);
    const weight = (sums[at] = own[0]);
    for (let i = 0; i < 3; i++) {
      sums[at + SUM_V + i] = own[SUM_V + i] + weight * u[i] * perGamma;
      sums[at + SUM_U + i] = own[SUM_U + i] + weight * u[i];
    }
    for (let n = 0; n < 6; n++) {
      const i = ROWS[n];
      const j = COLUMNS[n];
      const carried =
        u[i] * own[SUM_V + j] + u[j] * own[SUM_V + i] + (u[i] * own[SUM_U + j] + u[j] * own[SUM_U + i]) * perGamma;
      sums[at + SUM_UV + n] = spread * spread * own[SUM_UV + n] + carried / 2 + weight * u[i] * u[j] * perGamma;
    }
    sums[at + SUM_ENERGY] = frames[frame + 5] * own[SUM_ENERGY];
  }
  return sums;
}
