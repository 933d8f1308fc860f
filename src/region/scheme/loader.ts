/** Loads a region's cells. */
import { loadPair } from "../../particles/load.js";
import { CELL, ID, IDS_A_LOAD, PARTICLE, PLACE } from "../../particles/particle.js";
import { cellKey, normals, placeOfPair } from "../../particles/random.js";
import type { Model } from "../../physics/model.js";
import { type State, totalField, vectors } from "../../physics/variables.js";
import { gatherB } from "./gather.js";
import type { Mesh } from "./mesh.js";

/** Makes one pair at a time: first its place, at which the caller finds the state, and then its particles. */
export class PairLoader {
  /** In its cell. */
  readonly place = new Float64Array(3);
  private readonly work = vectors(3);
  private readonly nodes: Int32Array;
  private key = 0;
  private cell = 0;
  private pair = 0;
  private id = 0;

  constructor(
    private readonly mesh: Mesh,
    private readonly model: Model,
    private readonly B0: Float64Array | undefined,
  ) {
    this.nodes = new Int32Array(mesh.corners);
  }

  moveTo(load: number, cell: number, pair: number): void {
    const { region, dimensions } = this.mesh;
    this.key = cellKey(region.seed, load, cell);
    this.cell = cell;
    this.pair = pair;
    this.id = load * IDS_A_LOAD + cell * region.particlesPerCell + 2 * pair;
    for (let axis = 0; axis < dimensions; axis++) this.place[axis] = placeOfPair(this.key, pair, axis, dimensions);
    if (!this.B0) return;
    this.mesh.cornersOf(cell, this.nodes);
    gatherB(dimensions, this.B0, this.nodes, this.place, this.work[0]);
  }

  /** Writes a fluid's two particles at `at`, for the state `w`. */
  load(fluid: number, w: State, particles: Float64Array, at: number): void {
    const { mesh, model } = this;
    const [B0, B, g] = this.work;
    normals(this.key, this.pair, fluid, g);
    loadPair(
      model.fluids[fluid],
      model.lightSpeed,
      w,
      totalField(model, w, B0, B),
      g,
      mesh.volume / mesh.region.particlesPerCell,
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
