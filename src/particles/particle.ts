/** A particle on the host: nine numbers in a row. */

/** The number of its cell; its place in that cell, from 0 to 1 along each axis; u = γv; its weight; and its id. */
export const [CELL, PLACE, MOMENTUM, WEIGHT, ID] = [0, 1, 4, 7, 8];
export const PARTICLE = 9;

/** Some of one species' particles, in no order. */
export interface Batch {
  readonly species: number;
  readonly values: Float64Array;
}

/** An id is the number of the load that made it, times this, and then its number within that load. */
export const IDS_A_LOAD = 2 ** 32;
/** The numbers of loads come round after this many, so that an id is exact in f64. */
export const LOADS = 2 ** 21;

/** The number of a particle's pair within its load. Which process or buffer holds a particle follows from it. */
export function pairOf(id: number): number {
  return (id % IDS_A_LOAD) >>> 1;
}

/** The pairs of one species whose numbers leave `residue` when divided by `modulus`. */
export interface Portion {
  readonly species: number;
  readonly modulus: number;
  readonly residue: number;
}

/** A process's portions of the particles. Each has as many, and a whole species where that can be. No particle ever changes hands. */
export function portionsOf(speciesCount: number, { rank, size }: { rank: number; size: number }): Portion[] {
  let modulus = 1;
  while ((speciesCount * modulus) % size !== 0) modulus++;
  const count = (speciesCount * modulus) / size;
  return Array.from({ length: count }, (_, n) => ({
    species: Math.floor((rank * count + n) / modulus),
    modulus,
    residue: (rank * count + n) % modulus,
  }));
}

/** The particles of a batch for which a test of the id holds. */
export function having({ species, values }: Batch, holds: (id: number) => boolean): Batch {
  const kept = new Float64Array(values.length);
  let length = 0;
  for (let at = 0; at < values.length; at += PARTICLE) {
    if (holds(values[at + ID])) for (let v = 0; v < PARTICLE; v++) kept[length++] = values[at + v];
  }
  return { species, values: kept.subarray(0, length) };
}
