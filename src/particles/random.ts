/** Random numbers from a hash, so that every back end and process loads the same particles. */
import { mix } from "../formula/operations.js";

/** A place in a cell is a whole number of these parts of it. */
export const PLACES = 2 ** 23;

/** For 1, 2 and 3 axes, 2³² times the powers of 1/φ, where φ^(D+1) = φ + 1: Roberts's low-discrepancy sequence. */
export const STRIDES = [[0x9e3779b9], [0xc13fa9a9, 0x91e10da5], [0xd1b54a32, 0xabc98388, 0x8cb92ba7]];

export function cellKey(seed: number, load: number, cell: number): number {
  return mix(mix(mix(seed) + load) + cell);
}

/** Along one axis, the place of a pair in the cell with this key. It is the same for every fluid. */
export function placeOfPair(key: number, pair: number, axis: number, dimensions: number): number {
  return (((mix(key + axis) + Math.imul(pair, STRIDES[dimensions - 1][axis])) | 0) >>> 9) / PLACES;
}

/** What the chances of one pair of one species follow from. */
export function pairKey(key: number, pair: number, species: number): number {
  return mix(mix(key + 3 + species) + pair);
}

/** The n-th number between 0 and 1 that goes with a key. */
export function chance(key: number, n: number): number {
  return ((mix(key + n) >>> 9) + 0.5) / PLACES;
}

/** Three standard normal numbers, by Box and Muller's method. They take a key's first four numbers. */
export function normals(key: number, g: Float64Array): void {
  const radius = Math.sqrt(-2 * Math.log(chance(key, 0)));
  g[0] = radius * Math.cos(2 * Math.PI * chance(key, 1));
  g[1] = radius * Math.sin(2 * Math.PI * chance(key, 1));
  g[2] = Math.sqrt(-2 * Math.log(chance(key, 2))) * Math.cos(2 * Math.PI * chance(key, 3));
}

/** A number from 0 to 1 that goes by a particle's id alone. */
export function lotOf(id: number): number {
  return (mix(mix(Math.floor(id / 2 ** 32)) + (id % 2 ** 32)) >>> 0) / 2 ** 32;
}
