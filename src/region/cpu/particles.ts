/** One species' particles on the CPU, and their substep. */
import { momentsOf, SUMS } from "../../particles/moments.js";
import { CELL, MOMENTUM, PARTICLE, PLACE, WEIGHT } from "../../particles/particle.js";
import { lorentzFactor, push } from "../../particles/push.js";
import type { Species } from "../../particles/species.js";
import { vectors } from "../../physics/variables.js";
import { depositLeg } from "../scheme/deposit.js";
import type { Fields } from "../scheme/fields.js";
import { cornerWeight, gatherB, gatherE } from "../scheme/gather.js";
import type { Mesh } from "../scheme/mesh.js";

type Rounding = (value: number) => number;

const [START, MEETING, END, FLOW, E, B] = vectors(6);
const TERMS = new Float64Array(SUMS);

export class CpuParticles {
  values = new Float64Array(0);
  /** How much of `values` is in use. */
  length = 0;
  private readonly nodes: Int32Array;

  constructor(
    private readonly mesh: Mesh,
    private readonly species: Species,
    private readonly c: number,
  ) {
    this.nodes = new Int32Array(mesh.corners);
  }

  /** Makes room for more particles, and returns where they start. */
  extend(count: number): number {
    const { values, length } = this;
    this.length += PARTICLE * count;
    if (this.length > values.length) (this.values = new Float64Array(Math.ceil(1.25 * this.length))).set(values);
    return length;
  }

  /** Keeps the particles for which `stays` holds, which it may change. */
  keep(stays: (at: number) => boolean): void {
    const { values, length } = this;
    this.length = 0;
    for (let at = 0; at < length; at += PARTICLE) {
      if (!stays(at)) continue;
      if (at > this.length) values.copyWithin(this.length, at, at + PARTICLE);
      this.length += PARTICLE;
    }
  }

  /** Gathers, pushes, moves and deposits each particle. Returns the first cell in which one is not finite, or else Infinity. */
  advance(felt: Fields, delta: number, rounded: Rounding, J: Float64Array): number {
    const { mesh, species, c, values, nodes } = this;
    let badCell = Infinity;
    this.keep((at) => {
      mesh.cornersOf(values[at + CELL], nodes);
      for (let i = 0; i < 3; i++) START[i] = values[at + PLACE + i];
      gatherE(mesh.dimensions, felt.E, nodes, START, E);
      gatherB(mesh.dimensions, felt.B, nodes, START, B);
      push(values, at + MOMENTUM, E, B, (species.k * delta) / 2, c);
      const gamma = lorentzFactor(values, at + MOMENTUM, c);
      if (Number.isFinite(gamma)) return this.move(at, gamma, delta, rounded, J);
      badCell = Math.min(badCell, values[at + CELL]);
      return true;
    });
    return badCell;
  }

  /** Adds the particles of the cells that are `wanted`, or of all, to the sums at the nodes. */
  addMoments(wanted: Uint8Array | undefined, rounded: readonly Rounding[], sums: Float64Array): void {
    const { mesh, values, nodes } = this;
    for (let at = 0; at < this.length; at += PARTICLE) {
      if (wanted && !wanted[values[at + CELL]]) continue;
      mesh.cornersOf(values[at + CELL], nodes);
      momentsOf(values, at, this.c, TERMS);
      for (let i = 0; i < 3; i++) START[i] = values[at + PLACE + i];
      for (let corner = 0; corner < mesh.corners; corner++) {
        const weight = cornerWeight(mesh.dimensions, corner, START);
        for (let n = 0; n < SUMS; n++) sums[SUMS * nodes[corner] + n] += rounded[n](weight * TERMS[n]);
      }
    }
  }

  /** One leg within the cell; or two, which meet on each face that is crossed, and else midway. Returns whether it is still in the region. */
  private move(at: number, gamma: number, delta: number, rounded: Rounding, J: Float64Array): boolean {
    const { mesh, values, nodes } = this;
    const { dimensions, h, cells, sides } = mesh;
    const charge = (this.species.charge * values[at + WEIGHT]) / mesh.volume;
    let leaves = false;
    for (let i = 0; i < dimensions; i++) {
      END[i] = START[i] + (values[at + MOMENTUM + i] * delta) / (gamma * h[i]);
      MEETING[i] = END[i] < 0 ? 0 : END[i] >= 1 ? 1 : (START[i] + END[i]) / 2;
      leaves ||= END[i] < 0 || END[i] >= 1;
    }
    for (let i = 0; i < 3; i++)
      FLOW[i] =
        i < dimensions ? (charge * h[i]) / delta : (charge * values[at + MOMENTUM + i]) / (leaves ? 2 * gamma : gamma);
    depositLeg(mesh, nodes, START, leaves ? MEETING : END, FLOW, rounded, J);
    if (leaves) {
      const index = [...mesh.cellAt(values[at + CELL])];
      for (let i = 0; i < dimensions; i++) {
        const way = END[i] < 0 ? -1 : END[i] >= 1 ? 1 : 0;
        const side = index[i] + way < 0 ? sides[i][0] : index[i] + way >= cells[i] ? sides[i][1] : undefined;
        if (side === "coupled") return false;
        if (side === "wall") {
          END[i] = 2 * MEETING[i] - END[i];
          values[at + MOMENTUM + i] *= -1;
        } else {
          index[i] = (index[i] + way + cells[i]) % cells[i];
          END[i] -= way;
          MEETING[i] -= way;
        }
      }
      values[at + CELL] = index[0] + cells[0] * (index[1] + cells[1] * index[2]);
      mesh.cornersOf(values[at + CELL], nodes);
      depositLeg(mesh, nodes, MEETING, END, FLOW, rounded, J);
    }
    for (let i = 0; i < dimensions; i++) values[at + PLACE + i] = END[i];
    return true;
  }
}
