/** Sums in f64 whose order cannot matter, so that they have the same bits on any number of processes. */

/** Adding this and taking it off again rounds a value to a multiple of a power of two, whose sums up to `most` are exact. */
export function shiftFor(most: number): number {
  return 3 * 2 ** Math.ceil(Math.log2(most));
}

/** Each sum has a second word for what its first rounds away, so it keeps 78 bits of `most`. */
export class WideSums {
  readonly words: Float64Array;
  private readonly coarse: number;
  private readonly fine: number;

  /** Past `most` a sum is still right, but its last bits depend on the order. */
  constructor(count: number, most: number) {
    this.words = new Float64Array(2 * count);
    this.coarse = shiftFor(most);
    this.fine = this.coarse * 2 ** -27;
  }

  add(at: number, value: number): void {
    const high = value + this.coarse - this.coarse;
    this.words[2 * at] += high;
    this.words[2 * at + 1] += value - high + this.fine - this.fine;
  }

  /** Gives the sums, and clears them. */
  take(sums: Float64Array): Float64Array {
    for (let at = 0; at < sums.length; at++) sums[at] = this.words[2 * at] + this.words[2 * at + 1];
    this.words.fill(0);
    return sums;
  }
}
