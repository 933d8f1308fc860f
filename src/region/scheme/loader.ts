/** Loads a region's cells. */
import { loadPair } from "../../particles/load.js";
import { CELL, ID, IDS_A_LOAD, PARTICLE, PLACE } from "../../particles/particle.js";
import { cellKey, pairKey, placeOfPair } from "../../particles/random.js";
import type { Species } from "../../particles/species.js";
import type { Mesh } from "./mesh.js";

/** Makes one pair at a time: first its place, at which the caller finds the plasma, and then its particles. */
export class PairLoader {
  /** In its cell. */
  readonly place = new Float64Array(3);
  private key = 0;
  private cell = 0;
  private pair = 0;
  private id = 0;

  constructor(
    private readonly mesh: Mesh,
    private readonly species: readonly Species[],
    private readonly c: number,
  ) {}

  moveTo(load: number, cell: number, pair: number): void {
    const { region, dimensions } = this.mesh;
    this.key = cellKey(region.seed, load, cell);
    this.cell = cell;
    this.pair = pair;
    this.id = load * IDS_A_LOAD + cell * region.particlesPerCell + 2 * pair;
    for (let axis = 0; axis < dimensions; axis++) this.place[axis] = placeOfPair(this.key, pair, axis, dimensions);
  }

  /** Writes the two particles of a species at `at`. */
  load(s: number, plasma: Float64Array, particles: Float64Array, at: number): void {
    const { volume, region } = this.mesh;
    loadPair(
      this.species[s],
      this.c,
      plasma,
      pairKey(this.key, this.pair, s),
      volume / region.particlesPerCell,
      particles,
      at,
    );
    for (let n = 0, to = at; n < 2; n++, to += PARTICLE) {
      particles[to + CELL] = this.cell;
      for (let axis = 0; axis < 3; axis++) particles[to + PLACE + axis] = this.place[axis];
      particles[to + ID] = this.id + n;
    }
  }
}
