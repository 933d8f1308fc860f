/** A histogram of particles by weight. Its sums are integers, so they do not depend on the particles' order. */
import { type Pointwise, pointwise } from "../formula/pointwise.js";
import type { Program } from "../formula/program.js";
import { product } from "../grid/grid.js";
import { dot, squared, type Vector } from "../physics/variables.js";
import { kineticEnergy, lorentzFactor } from "./push.js";

/** What a formula of a particle may use. */
export const PARTICLE_NAMES = [
  "x",
  "y",
  "z",
  "t",
  "vx",
  "vy",
  "vz",
  "v_par",
  "v_perp",
  "energy",
  "px",
  "py",
  "pz",
  "gamma",
] as const;

export interface Binning {
  /** `label` is the axis's formula, as it was written. */
  readonly axes: readonly {
    readonly label: string;
    readonly min: number;
    readonly max: number;
    readonly bins: number;
  }[];
  /** `PARTICLE_NAMES` → whether the particle counts, and then its value along each axis. */
  readonly program: Program;
}

/** One histogram to be summed. */
export interface Census {
  readonly binning: Binning;
  readonly time: number;
  readonly mass: number;
  /** The weight that counts as 1 in the sums. */
  readonly unit: number;
}

const WORD = 2 ** 32;

/** Nine digits of a usual weight are kept, and 64 bits hold the sum of 2³³ of them. */
export function unitFor(usualWeight: number): number {
  return 2 ** (Math.floor(Math.log2(usualWeight)) - 30);
}

/** The sums are a low word and a high one for each bin, with the first axis varying fastest, and then for what is in none. */
export function wordCount({ axes }: Binning): number {
  return 2 * (product(axes.map(({ bins }) => bins)) + 1);
}

/** Words that were added up over processes, as weights. */
export function weightsOf(words: Float64Array, unit: number): Float64Array {
  return new Float64Array(words.length / 2).map((_, n) => unit * (WORD * words[2 * n + 1] + words[2 * n]));
}

export class Histogram {
  readonly words: Float64Array;
  private readonly valuesOf: Pointwise;
  private readonly inputs = new Float64Array(PARTICLE_NAMES.length);

  constructor(
    private readonly census: Census,
    private readonly c: number,
  ) {
    this.words = new Float64Array(wordCount(census.binning));
    this.valuesOf = pointwise(census.binning.program, PARTICLE_NAMES);
  }

  /** Adds a particle whose u is at `at`, in the field B. Where that vanishes, all of its velocity is across it. */
  add(position: Vector, u: Vector, at: number, weight: number, B: Vector): void {
    const { census, inputs, words, c } = this;
    const perGamma = 1 / lorentzFactor(u, at, c);
    const strength2 = squared(B, 0);
    const along = strength2 > 0 ? dot(u, at, B, 0) / strength2 : 0;
    let across2 = 0;
    for (let i = 0; i < 3; i++) {
      inputs[i] = position[i];
      inputs[4 + i] = perGamma * u[at + i];
      inputs[10 + i] = census.mass * u[at + i];
      across2 += (u[at + i] - along * B[i]) ** 2;
    }
    inputs[3] = census.time;
    inputs[7] = perGamma * along * Math.sqrt(strength2);
    inputs[8] = perGamma * Math.sqrt(across2);
    inputs[9] = census.mass * kineticEnergy(u, at, c);
    inputs[13] = 1 / perGamma;
    const values = this.valuesOf(inputs);
    if (values[0] === 0) return;
    const low = 2 * this.binOf(values);
    const sum = words[low] + Math.round(weight / census.unit);
    words[low] = sum % WORD;
    words[low + 1] += Math.floor(sum / WORD);
  }

  /** The last bin of an axis takes its upper end too. */
  private binOf(values: Float64Array): number {
    const { axes } = this.census.binning;
    let bin = 0;
    for (let axis = axes.length - 1; axis >= 0; axis--) {
      const { min, max, bins } = axes[axis];
      const value = values[1 + axis];
      if (!(value >= min && value <= max)) return this.words.length / 2 - 1;
      bin = bin * bins + Math.min(bins - 1, Math.floor(((value - min) * bins) / (max - min)));
    }
    return bin;
  }
}
