import type { CpuSlab } from "../../cpu/slab.js";
import type { CpuStepper } from "../../cpu/stepper.js";
import { type Box, cellOf, product } from "../../grid/grid.js";
import { partOn } from "../../grid/slabs.js";
import { type Census, Histogram } from "../../particles/histogram.js";
import { SUM_UV, SUMS } from "../../particles/moments.js";
import {
  type Batch,
  CELL,
  having,
  MOMENTUM,
  pairOf,
  PARTICLE,
  PLACE,
  type Portion,
  portionsOf,
  WEIGHT,
} from "../../particles/particle.js";
import { positionOf } from "../../particles/phase.js";
import { copy, type State, states, vectors } from "../../physics/variables.js";
import type { Contribution, Work } from "../../step.js";
import { exactly } from "../scheme/deposit.js";
import { advanceB, advanceE, clean, clearOnWalls, type Fields } from "../scheme/fields.js";
import { filtered } from "../scheme/filter.js";
import { gatherB } from "../scheme/gather.js";
import { Handover } from "../scheme/handover.js";
import { PairLoader } from "../scheme/loader.js";
import { HEADROOM, mostCurrent } from "../scheme/scales.js";
import { loadOf, regionPhases, type RegionWork, type Substep } from "../scheme/substep.js";
import { type RegionSetting, type RegionStepper, type Summed, troubleFault } from "../stepper.js";
import { CpuParticles } from "./particles.js";

/** The particles that are read at a time. */
const CHUNK = 1 << 15;

function maskOf(cells: readonly number[], count: number): Uint8Array {
  const mask = new Uint8Array(count);
  for (const cell of cells) mask[cell] = 1;
  return mask;
}

/** The reference region, in f64. Its sums are exact, so it too gives the same bits on any number of processes. */
export class CpuRegion implements RegionStepper {
  private readonly fields: Fields;
  private felt: Fields;
  private readonly J: Float64Array;
  private readonly species: CpuParticles[];
  private readonly portions: Portion[];
  private readonly sums: Float64Array[];
  /** The fluids' states in the window, at the step's start and at its end. */
  private readonly windows: Float64Array[];
  private readonly isSkin: Uint8Array;
  private readonly isNearBand: Uint8Array;
  private readonly w: State;

  constructor(
    private readonly fluids: CpuStepper,
    private readonly setting: RegionSetting,
  ) {
    const { mesh, model, zones, sharing } = setting;
    const [E, B, J] = [0, 1, 2].map(() => new Float64Array(3 * mesh.nodeCount));
    this.felt = this.fields = { E, B };
    this.J = J;
    this.species = setting.species.map((species) => new CpuParticles(mesh, species, model.lightSpeed));
    this.portions = portionsOf(setting.species.length, sharing);
    this.sums = setting.species.map(() => new Float64Array(SUMS * mesh.nodeCount));
    this.windows = [0, 1].map(() => new Float64Array(model.layout.count * product(zones.window.box.size)));
    [this.isSkin, this.isNearBand] = [zones.skin, zones.nearBand].map((cells) => maskOf(cells, mesh.cellCount));
    [this.w] = states(model, 1);
  }

  async loadFields({ E, B }: Fields): Promise<void> {
    this.fields.E.set(E);
    this.fields.B.set(B);
  }

  async add(batch: Batch): Promise<void> {
    const { values } = having(batch, (id) => this.owns(batch.species, pairOf(id)));
    const particles = this.species[batch.species];
    const at = particles.extend(values.length / PARTICLE);
    particles.values.set(values, at);
  }

  async finishLoading(): Promise<Contribution> {
    const { mesh, scales } = this.setting;
    return { coupled: regionPhases(mesh.region, scales.substeps, this.work()) };
  }

  async show(): Promise<void> {
    this.readWindow(this.fluids.states.current, this.windows[0]);
    this.takeMoments(undefined);
    this.share(this.sums);
    this.handOver(new Set());
  }

  async readFields(): Promise<Fields> {
    return this.fields;
  }

  async readSums(): Promise<Summed> {
    const counts = Float64Array.from(this.species, ({ length }) => length / PARTICLE);
    this.share([counts]);
    return { sums: this.sums, counts: [...counts] };
  }

  async count(census: Census, species: number): Promise<Float64Array> {
    const { mesh, model, B0 } = this.setting;
    const { values, length } = this.species[species];
    const histogram = new Histogram(census, model.lightSpeed);
    const field = B0?.map((value, n) => value + this.fields.B[n]) ?? this.fields.B;
    const [nodes, [position, B]] = [new Int32Array(mesh.corners), vectors(2)];
    for (let at = 0; at < length; at += PARTICLE) {
      mesh.cornersOf(values[at + CELL], nodes);
      gatherB(mesh.dimensions, field, nodes, values.subarray(at + PLACE, at + MOMENTUM), B);
      histogram.add(positionOf(mesh.region.grid, values, at, position), values, at + MOMENTUM, values[at + WEIGHT], B);
    }
    return histogram.words;
  }

  async *particles(): AsyncGenerator<Batch> {
    for (const [species, { values, length }] of this.species.entries())
      for (let at = 0; at < length; at += PARTICLE * CHUNK)
        yield { species, values: values.subarray(at, Math.min(length, at + PARTICLE * CHUNK)) };
  }

  /** After a fault, only the sharing goes on, which the other processes wait for. */
  private work(): RegionWork {
    const { fluids, fields, windows, J } = this;
    const { mesh, B0, zones, tracedFrom } = this.setting;
    const deep = new Set(zones.deep);
    const own = (run: (at: Substep) => void): Work<Substep> => ({ run: (at) => void (fluids.hasFailed || run(at)) });
    return {
      "read fluids": own(() =>
        [fluids.states.other, fluids.states.current].forEach((slab, n) => this.readWindow(slab, windows[n])),
      ),
      "share fluids": { run: () => this.share(windows) },
      skin: own((at) => this.loadSkin(at)),
      "felt fields": own(() => {
        this.felt = { E: filtered(mesh, "E", fields.E), B: filtered(mesh, "B", fields.B) };
        B0?.forEach((value, n) => (this.felt.B[n] += value));
      }),
      push: own((at) => this.push(at)),
      "share currents": { run: () => this.share([J]) },
      fields: own((at) => this.advanceFields(at)),
      clean: own(() => clean(mesh, fields.B)),
      moments: own(() => this.takeMoments(this.isNearBand)),
      "share moments": { run: () => this.share(this.sums) },
      "hand over": { run: () => (fluids.hasFailed ? void (fluids.halosAreStale = true) : this.handOver(deep)) },
      ...(tracedFrom < Infinity && {
        "show fields": { run: ({ step }) => void (step < tracedFrom || this.showFields()) },
      }),
    };
  }

  private owns(species: number, pair: number): boolean {
    return this.portions.some((portion) => portion.species === species && pair % portion.modulus === portion.residue);
  }

  private share(arrays: readonly Float64Array[]): void {
    for (const values of arrays) this.setting.sharing.reduce(values, "sum");
  }

  private ownPart(box: Box): Box {
    return partOn(this.setting.grid, box, this.fluids.planes) ?? { first: box.first, size: [0, 0, 0] };
  }

  /** It is 0 in the cells of other processes. */
  private readWindow(slab: CpuSlab, values: Float64Array): void {
    const { w } = this;
    const { window } = this.setting.zones;
    values.fill(0);
    slab.forEachCell(this.ownPart(window.box), (at, _, cell) => {
      slab.get(at, w);
      values.set(w, w.length * window.numberOf(cell));
    });
  }

  /** The fluids' state at a position in cells of the region, linear in time and space. */
  private stateAt(position: readonly number[], { progress }: Substep): State {
    const { window } = this.setting.zones;
    window.addStateAt(position, this.windows[0], 1 - progress, this.w.fill(0));
    window.addStateAt(position, this.windows[1], progress, this.w);
    return this.w;
  }

  private loadSkin(at: Substep): void {
    const { mesh, model, zones, B0 } = this.setting;
    const [loader, pairs] = [new PairLoader(mesh, model, B0), mesh.region.particlesPerCell / 2];
    for (const particles of this.species) particles.keep((n) => !this.isSkin[particles.values[n + CELL]]);
    for (const cell of zones.skin) {
      const index = mesh.cellAt(cell);
      for (let pair = 0; pair < pairs; pair++) {
        loader.moveTo(loadOf(at), cell, pair);
        const w = this.stateAt(
          index.map((n, axis) => n + loader.place[axis]),
          at,
        );
        this.species.forEach((particles, species) => {
          if (!this.owns(species, cell * pairs + pair)) return;
          const place = particles.extend(2);
          loader.load(species, w, particles.values, place);
        });
      }
    }
  }

  private push({ step }: Substep): void {
    const { setting } = this;
    const rounded = exactly(mostCurrent(setting.model, setting.scales));
    this.J.fill(0);
    const badCell = Math.min(
      ...this.species.map((particles) => particles.advance(this.felt, setting.substep, rounded, this.J)),
    );
    if (badCell < Infinity) this.fluids.fail(troubleFault(setting, step + 1, "not finite", badCell));
  }

  private advanceFields(at: Substep): void {
    const { fields, J } = this;
    const { mesh, model, zones, substep } = this.setting;
    clearOnWalls(mesh, J);
    advanceB(mesh, fields, substep / 2);
    advanceE(mesh, fields, filtered(mesh, "E", J), substep, model.lightSpeed);
    for (const node of zones.sideNodes) {
      const index = cellOf({ first: [0, 0, 0], size: mesh.nodes }, node);
      for (let i = 0; i < 3; i++) {
        if (
          !mesh.has("E", i, ...index) ||
          !mesh.isTangential("coupled", i, ...index) ||
          mesh.isTangential("wall", i, ...index)
        )
          continue;
        fields.E[3 * node + i] = this.stateAt(index.with(i, index[i] + 0.5), at)[model.layout.E + i];
      }
    }
    advanceB(mesh, fields, substep / 2);
  }

  private takeMoments(cells: Uint8Array | undefined): void {
    const { mesh, model, scales } = this.setting;
    this.species.forEach((particles, s) => {
      const powerOf = (sum: number): number => (sum === 0 ? 0 : sum < SUM_UV ? 1 : 2);
      const rounded = Array.from({ length: SUMS }, (_, sum) =>
        exactly(HEADROOM * scales.densities[s] * mesh.volume * model.lightSpeed ** powerOf(sum)),
      );
      particles.addMoments(cells, rounded, this.sums[s].fill(0));
    });
  }

  private showFields(): void {
    const { w, fluids } = this;
    const { mesh, model, zones } = this.setting;
    const [handover, { half }] = [new Handover(mesh, model), fluids.states];
    half.forEachCell(this.ownPart(zones.taken), (at, _, cell) => {
      handover.takeFields(this.fields, zones.tapsAt(cell), w);
      half.put(at, w);
    });
    fluids.completeHalos(half);
  }

  /** The taken cells get the region's state; those that are `kept`, by their numbers in that box, stay as they were. */
  private handOver(kept: ReadonlySet<number>): void {
    const { w, fluids } = this;
    const { mesh, model, zones, B0 } = this.setting;
    const { taken, window } = zones;
    const [handover, state, slab] = [
      new Handover(mesh, model),
      { ...this.fields, B0, sums: this.sums },
      fluids.states.current,
    ];
    slab.forEachCell(this.ownPart(taken), (at, _, cell) => {
      const [i, j, k] = cell.map((index, axis) => index - taken.first[axis]);
      copy(this.windows[0].subarray(w.length * window.numberOf(cell), w.length * (window.numberOf(cell) + 1)), w);
      if (!kept.has(i + taken.size[0] * (j + taken.size[1] * k))) handover.takeState(state, zones.tapsAt(cell), w);
      slab.put(at, w);
    });
    fluids.halosAreStale = true;
  }
}
