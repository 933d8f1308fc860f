/** The device's moments, which are integers in each node's own frame, as plain sums in f64. */
import { SUM_ENERGY, SUM_U, SUM_UV, SUM_V, SUMS } from "../../particles/moments.js";
import { lorentzFactor } from "../../particles/push.js";
import { COLUMNS, ROWS } from "../../physics/closures/parts.js";
import { FRAME_WORDS } from "./layout.js";

/** `frames` has six values a node, as shaders/region/frames.wgsl reads them. */
export function plainSums(integers: Int32Array, frames: Float32Array, c: number): Float64Array {
  const sums = new Float64Array(integers.length);
  const u = new Float64Array(3);
  for (let at = 0, frame = 0; at < sums.length; at += SUMS, frame += FRAME_WORDS) {
    for (let i = 0; i < 3; i++) u[i] = frames[frame + i];
    const spread = frames[frame + 3];
    const unit = frames[frame + 4];
    const gamma = lorentzFactor(u, 0, c);
    const weight = (sums[at] = unit * integers[at]);
    const first = (kind: number, i: number): number => unit * spread * integers[at + kind + i];
    for (let i = 0; i < 3; i++) {
      sums[at + SUM_V + i] = first(SUM_V, i) + (weight * u[i]) / gamma;
      sums[at + SUM_U + i] = first(SUM_U, i) + weight * u[i];
    }
    for (let n = 0; n < 6; n++) {
      const i = ROWS[n];
      const j = COLUMNS[n];
      const carried =
        u[i] * first(SUM_V, j) + u[j] * first(SUM_V, i) + (u[i] * first(SUM_U, j) + u[j] * first(SUM_U, i)) / gamma;
      sums[at + SUM_UV + n] =
        unit * spread * spread * integers[at + SUM_UV + n] + carried / 2 + (weight * u[i] * u[j]) / gamma;
    }
    sums[at + SUM_ENERGY] = unit * frames[frame + 5] * integers[at + SUM_ENERGY];
  }
  return sums;
}
