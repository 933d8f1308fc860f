/** A case's region of particles, as a part of a simulation: it starts, shows, measures and checkpoints itself. */
import type { Case } from "../case/case.js";
import { regionColumnNames, type RegionColumns } from "../case/quantities.js";
import { LIMITS } from "../case/schema/limits.js";
import { multiple } from "../case/steps.js";
import { BadStateError, InputError } from "../errors.js";
import { AXES, cellOf, face, product, wholeBox } from "../grid/grid.js";
import { boxOf, columnsOf, overlap, partOn, slabAxis } from "../grid/slabs.js";
import { type Binning, unitFor, weightsOf } from "../particles/histogram.js";
import { type Batch, having, portionsOf } from "../particles/particle.js";
import { lotOf } from "../particles/random.js";
import { type Species, speciesFor } from "../particles/species.js";
import { states } from "../physics/variables.js";
import type { LocalStepper, Part, Row, Section, Sections, Sharing } from "../stepper.js";
import { brief } from "../words.js";
import { fieldEnergy, gaussError, greatestFrequency, particleEnergy } from "./measures.js";
import { tapsOn } from "./scheme/coupling.js";
import type { Fields } from "./scheme/fields.js";
import { Handover, type RegionState } from "./scheme/handover.js";
import { Mesh } from "./scheme/mesh.js";
import { isCoupled, type Region } from "./scheme/settings.js";
import { Zones } from "./scheme/zones.js";
import {
  headerSections,
  particleSection,
  readFields,
  readHeader,
  readParticles,
  type RegionHeader,
} from "./sections.js";
import { backgroundOn, densestIn, formulaSampler, startFields, startParticles, windowSampler } from "./start.js";
import type { RegionSetting, RegionStepper } from "./stepper.js";

export interface RegionHost {
  /** This process's fluids. */
  readonly fluids: LocalStepper;
  readonly sharing: Sharing;
  /** Puts a region on the fluids' back end. */
  createStepper(setting: RegionSetting): Promise<RegionStepper>;
  onWarning?(warning: string): void;
  onNote?(note: string): void;
}

/** Past these ω_p δ, with the filter and without, plasma oscillations are far from accurate; past the last they grow. */
const COARSE = { filtered: 1.5, unfiltered: 1 };
const UNSTABLE = 2;

export class KineticRegion implements Part {
  readonly mesh: Mesh;
  readonly species: readonly Species[];
  private readonly zones: Zones;
  private running?: { readonly stepper: RegionStepper; readonly setting: RegionSetting };
  private shown?: { readonly step: number; state?: Promise<RegionState & { counts: readonly number[] }> };
  private readonly said = new Set<string>();

  constructor(
    private readonly setup: Case,
    private readonly region: Region,
    private readonly host: RegionHost,
  ) {
    this.mesh = new Mesh(region);
    this.species = speciesFor(setup.model.fluids);
    this.zones = new Zones(this.mesh, setup.grid);
  }

  /** Undefined until it has started. */
  get substeps(): number | undefined {
    return this.running?.setting.scales.substeps;
  }

  async prepare(step: number): Promise<number> {
    if (step < this.region.startStep) return this.region.startStep;
    if (!this.running) await this.start(step);
    return Infinity;
  }

  async show(step: number): Promise<void> {
    await this.prepare(step);
    if (!this.running || this.shown?.step === step) return;
    await this.running.stepper.show(step);
    this.shown = { step };
  }

  /** Before its start there are no particles, and all are 0. */
  async measure(step: number): Promise<Row> {
    const columns = this.setup.regionColumns as RegionColumns;
    const { mesh } = this;
    const { model } = this.setup;
    const state = await this.stateAt(step);
    if (!state) return regionColumnNames(columns).map((name) => [name, 0]);
    this.checkFrequency(state, step);
    if (state.counts.includes(0))
      this.once(
        "empty",
        `At t = ${this.timeOf(step)} the region has no particles of ${model.fluids[state.counts.indexOf(0)].name}. The run goes on.`,
      );
    return [
      ...columns.counts.map((name, s) => [name, state.counts[s]] as const),
      ...columns.energies.map((name, s) => [name, particleEnergy(model, state, s)] as const),
      [columns.fieldEnergy, fieldEnergy(mesh, model, state)],
      [columns.gaussError, gaussError(mesh, model, state)],
    ];
  }

  /** The state as the region's own cells would take it, one column after another. A fluid is NaN where it has no particles. */
  async ownCells(step: number): Promise<Float64Array | undefined> {
    const { mesh, region } = this;
    const { model } = this.setup;
    const state = await this.stateAt(step);
    if (!state) return undefined;
    const [handover, taps, [w]] = [
      new Handover(mesh, model),
      tapsOn(mesh, region.grid, wholeBox(region.grid)),
      states(model, 1),
    ];
    const columns = new Float64Array(w.length * mesh.cellCount);
    for (let n = 0; n < mesh.cellCount; n++) {
      handover.takeState(
        state,
        mesh.cellAt(n).map((index, axis) => taps[axis][index]),
        w.fill(NaN),
      );
      for (let v = 0; v < w.length; v++) columns[v * mesh.cellCount + n] = w[v];
    }
    return columns;
  }

  /** This process's particles; none before the start. No step may be taken until all are read. */
  async *particles(step: number, share?: number): AsyncGenerator<Batch> {
    await this.prepare(step);
    if (this.running) yield* this.running.stepper.particles(step, share);
  }

  /** Those of them that a snapshot keeps: about `count` of each fluid in all processes, and the same ones each time. */
  async *savedParticles(step: number, count = this.region.savedParticles): AsyncGenerator<Batch> {
    const share = count / (this.mesh.cellCount * this.region.particlesPerCell);
    if (share > 0)
      for await (const batch of this.particles(step, share)) yield having(batch, (id) => lotOf(id) < share);
  }

  /** The weight of a fluid's particles in each bin, and then in none; nothing before the start. */
  async count(binning: Binning, fluid: number, step: number): Promise<Float64Array | undefined> {
    if (!this.running) return undefined;
    const { stepper, setting } = this.running;
    const unit = unitFor((setting.scales.densities[fluid] * this.mesh.volume) / this.region.particlesPerCell);
    const census = { binning, unit, time: multiple(step, this.setup.timeStep), mass: setting.model.fluids[fluid].mass };
    const words = await stepper.count(census, fluid, step);
    this.host.sharing.reduce(words, "sum");
    return weightsOf(words, unit);
  }

  async *save(step: number): AsyncGenerator<Section> {
    const { running, host } = this;
    if (!running) return;
    const { precision } = host.fluids.info;
    const { scales, counts } = running.setting;
    if (host.sharing.rank === 0)
      yield* headerSections({ ...scales, counts }, await running.stepper.readFields(), precision);
    for await (const batch of running.stepper.particles(step)) yield particleSection(batch, precision);
  }

  async restore(sections: Sections, step: number): Promise<void> {
    const { length } = this.setup.model.fluids;
    const header = await readHeader(sections, length);
    if (header)
      await this.begin(
        header,
        await readFields(sections, this.mesh),
        () => readParticles(sections, this.mesh, length),
        step,
      );
  }

  private async start(step: number): Promise<void> {
    const { setup, mesh, region, zones } = this;
    const sample = formulaSampler(setup, mesh) ?? windowSampler(setup, zones.window, await this.readWindow());
    const densest = densestIn(setup, mesh, sample);
    const needed = Math.ceil(setup.timeStep / densest.longestSubstep(mesh) - 1e-9);
    const substeps = region.substeps ?? needed;
    if (!(substeps <= LIMITS.substeps)) {
      const message = `would be ${brief(substeps)}, and the limit is ${LIMITS.substeps}; give a time.step of ${brief((LIMITS.substeps * setup.timeStep) / substeps, 2)} or less`;
      throw new InputError([{ key: "kinetic.substeps", message }]);
    }
    const crossed = (setup.timeStep / substeps) * setup.model.lightSpeed * Math.hypot(...mesh.h.map((h) => 1 / h));
    if (crossed > 1) {
      const message = `is too few: c δ √(Σ 1/h²) is ${brief(crossed, 3)}, and past 1 light waves grow without bound; remove it, or make it ${needed}`;
      throw new InputError([{ key: "kinetic.substeps", message }]);
    }
    if (substeps < needed)
      this.once(
        "substeps",
        `kinetic.substeps is ${substeps}, and the region needs ${needed} to be stable. Remove it, or raise it.`,
      );
    const counts = setup.model.fluids.map(() => mesh.cellCount * region.particlesPerCell);
    const fluids = [...new Set(portionsOf(counts.length, this.host.sharing).map(({ species }) => species))];
    const header = { substeps, densities: densest.densities, counts };
    await this.begin(
      header,
      startFields(setup, mesh, sample),
      (B0) => startParticles(setup, mesh, sample, B0, fluids),
      step,
    );
    // The fluids read its state from the first step on, whether or not an output has asked for it.
    await this.show(step);
  }

  private async begin(
    { counts, ...scales }: RegionHeader,
    fields: Fields,
    particles: (B0?: Float64Array) => Iterable<Batch> | AsyncIterable<Batch>,
    step: number,
  ): Promise<void> {
    const { setup, mesh, zones, host } = this;
    const setting: RegionSetting = {
      mesh,
      zones,
      grid: setup.grid,
      model: setup.model,
      species: this.species,
      scales,
      substep: setup.timeStep / scales.substeps,
      B0: backgroundOn(setup, mesh),
      counts,
      sharing: host.sharing,
      tracedFrom: Math.min(...setup.tracers.map(({ startStep }) => startStep)),
      onGrowth: (at) =>
        host.onNote?.(`By t = ${this.timeOf(at)} the region had gained particles, so their buffers were made larger.`),
    };
    const stepper = await host.createStepper(setting);
    await stepper.loadFields(fields);
    for await (const batch of particles(setting.B0)) await stepper.add(batch, step);
    host.fluids.join({ ...(await stepper.finishLoading()), replacesFluids: !isCoupled(this.region) });
    this.running = { stepper, setting };
  }

  /** The fluids' states in the window, cell after cell, from all processes. */
  private async readWindow(): Promise<Float64Array> {
    const { grid, model } = this.setup;
    const { fluids, sharing } = this.host;
    const { window } = this.zones;
    const values = new Float64Array(model.layout.count * product(window.box.size));
    const [start, size] = [window.box.first[slabAxis(grid)], window.box.size[slabAxis(grid)]];
    const planes = overlap(fluids.planes, { start, end: start + size });
    for await (const block of planes ? await fluids.capture("current", planes) : []) {
      const [columns, whole, part] = [
        columnsOf(grid, block),
        boxOf(grid, block.planes),
        partOn(grid, window.box, block.planes),
      ];
      for (let n = 0; part && n < product(part.size); n++) {
        const cell = cellOf(part, n);
        const [i, j, k] = cell.map((index, axis) => index - whole.first[axis]);
        columns.forEach(
          (column, v) =>
            (values[columns.length * window.numberOf(cell) + v] = column[i + whole.size[0] * (j + whole.size[1] * k)]),
        );
      }
    }
    sharing.reduce(values, "sum");
    return values;
  }

  private async stateAt(step: number): Promise<(RegionState & { counts: readonly number[] }) | undefined> {
    await this.show(step);
    const { running, shown } = this;
    if (!running || !shown) return undefined;
    const { stepper, setting } = running;
    return (shown.state ??= (async () => ({
      ...(await stepper.readFields()),
      ...(await stepper.readSums()),
      B0: setting.B0,
    }))());
  }

  private checkFrequency(state: RegionState, step: number): void {
    const { mesh, region, setup } = this;
    const { frequency, node } = greatestFrequency(mesh, setup.model, state);
    const substeps = this.substeps as number;
    const size = (frequency * setup.timeStep) / substeps;
    if (size <= (region.smoothing > 0 ? COARSE.filtered : COARSE.unfiltered)) return;
    const index = cellOf({ first: [0, 0, 0], size: mesh.nodes }, node);
    const where = region.grid.cells
      .map((_, axis) => `${AXES[axis]} = ${brief(face(region.grid, axis, index[axis]), 6)}`)
      .join(", ");
    const text = `the plasma at ${where} is so dense that ω_p δ is ${brief(size, 3)}`;
    const fix = `Set kinetic.substeps = ${Math.ceil((substeps * size) / 0.7)}.`;
    if (size <= UNSTABLE)
      return this.once(
        "frequency",
        `At t = ${this.timeOf(step)}, ${text}, and its oscillations are far from accurate. ${fix}`,
      );
    const at = { time: multiple(step, setup.timeStep), step };
    throw new BadStateError(
      `The run is stopped at t = ${this.timeOf(step)} (step ${step}): ${text}, and past ${UNSTABLE} its oscillations grow.\n${fix}`,
      at,
    );
  }

  private timeOf(step: number): string {
    return brief(multiple(step, this.setup.timeStep), 8);
  }

  private once(kind: string, warning: string): void {
    if (!this.said.has(kind)) this.host.onWarning?.(warning);
    this.said.add(kind);
  }
}
