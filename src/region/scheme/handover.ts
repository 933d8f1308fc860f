/** The region's state, as a fluid cell takes it. */
import { mirrorSign, momentsFrom, SUMS } from "../../particles/moments.js";
import type { Species } from "../../particles/species.js";
import { closureOf } from "../../physics/closures/index.js";
import { parallelPart, RHO } from "../../physics/closures/parts.js";
import type { Model } from "../../physics/model.js";
import { copy, type State, states, type Vector, vectors } from "../../physics/variables.js";
import type { Tap, Taps } from "./coupling.js";
import type { Fields } from "./fields.js";
import { isBetweenNodes, type Mesh, type Siting } from "./mesh.js";

/** What a region holds at one time, but for its particles. */
export interface RegionState extends Fields {
  /** The background at B's places. */
  readonly B0?: Float64Array;
  /** For each species, the `SUMS` of each node of the sums. */
  readonly sums: readonly Float64Array[];
}

const SIGNS = Array.from({ length: 8 }, (_, mirrors) =>
  Float64Array.from({ length: SUMS }, (_, sum) => mirrorSign(sum, mirrors)),
);

export class Handover {
  /** The six components of P for each species, in the cell that was taken last. */
  readonly pressures: Float64Array;
  private readonly sums = new Float64Array(SUMS);
  private readonly own: State;
  private readonly B = vectors(1)[0];

  constructor(
    private readonly mesh: Mesh,
    private readonly model: Model,
    private readonly species: readonly Species[],
  ) {
    [this.own] = states(model, 1);
    this.pressures = new Float64Array(6 * species.length);
  }

  /**
   * Writes the means over a cell with these taps into `w`. For the fluids' next step, one that would not be a fluid keeps
   * its values there. For an output, an empty cell is empty, and p∥ is the particles' whatever the closure.
   */
  takeState(state: RegionState, taps: readonly Taps[], w: State, isShown: boolean): void {
    const { mesh, model, sums, own, B } = this;
    const { layout } = model;
    this.takeFields(state, taps, w);
    w[layout.psi] = w[layout.phi] = 0;
    if (state.B0) this.meanOf(state.B0, "B", taps, B, 0);
    for (let i = 0; i < 3; i++) B[i] = w[layout.B + i] + (state.B0 ? B[i] : 0);
    this.species.forEach((species, s) => {
      const [{ start }, closure, P] = [
        species.fluid,
        closureOf(species.fluid),
        this.pressures.subarray(6 * s, 6 * s + 6),
      ];
      sums.fill(0);
      this.forEachTap(taps[0].sums, taps[1].sums, taps[2].sums, (i, j, k, weight, mirrors) => {
        const at = SUMS * mesh.sumNode(i, j, k);
        for (let n = 0; n < SUMS; n++) sums[n] += weight * SIGNS[mirrors][n] * state.sums[s][at + n];
      });
      copy(w, own);
      momentsFrom(species, sums, mesh.volume, own, P);
      closure.fromTensor(P, B, own, start);
      if (isShown) for (const v of closure.copies) own[start + v] = parallelPart(P, B);
      if (isShown || (own[start + RHO] > 0 && closure.isVital(own, start))) copy(own, w);
    });
  }

  takeFields({ E, B }: Fields, taps: readonly Taps[], w: State): void {
    this.meanOf(E, "E", taps, w, this.model.layout.E);
    this.meanOf(B, "B", taps, w, this.model.layout.B);
  }

  private meanOf(field: Float64Array, siting: Siting, taps: readonly Taps[], to: Vector, at: number): void {
    for (let i = 0; i < 3; i++) {
      const [x, y, z] = taps.map((own, axis) => (isBetweenNodes(siting, i, axis) ? own.betweenNodes : own.onNodes));
      to[at + i] = 0;
      this.forEachTap(x, y, z, (a, b, c, weight) => (to[at + i] += weight * field[3 * this.mesh.node(a, b, c) + i]));
    }
  }

  private forEachTap(
    xs: readonly Tap[],
    ys: readonly Tap[],
    zs: readonly Tap[],
    visit: (i: number, j: number, k: number, weight: number, mirrors: number) => void,
  ): void {
    for (const z of zs)
      for (const y of ys)
        for (const x of xs)
          visit(
            x.index,
            y.index,
            z.index,
            x.weight * y.weight * z.weight,
            x.mirrored + 2 * y.mirrored + 4 * z.mirrored,
          );
  }
}
