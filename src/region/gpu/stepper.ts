import { InputError } from "../../errors.js";
import { stepLabel } from "../../gpu/fluids/status.js";
import type { GpuStepper } from "../../gpu/fluids/stepper.js";
import { StateWindow } from "../../gpu/fluids/window.js";
import type { Pipeline } from "../../gpu/run/commands.js";
import { packJob } from "../../gpu/run/jobs.js";
import { ROW_BITS, Words } from "../../gpu/run/words.js";
import { Histograms } from "../../particles/gpu/histogram.js";
import type { Census } from "../../particles/histogram.js";
import { SUMS } from "../../particles/moments.js";
import { type Batch, PARTICLE, type Portion, portionsOf } from "../../particles/particle.js";
import type { Contribution } from "../../step.js";
import type { Fault } from "../../stepper.js";
import { byteSize } from "../../words.js";
import type { Fields } from "../scheme/fields.js";
import { loadOf, regionPhases, type RegionWork, type Substep } from "../scheme/substep.js";
import { type RegionSetting, type RegionStepper, type Summed, troubleFault } from "../stepper.js";
import { type Bank, CHUNK, PARTICLE_WORDS } from "./bank.js";
import { JOBS } from "./jobs.js";
import { type Name, RegionKernels } from "./kernels.js";
import { CouplingTables, FRAME_WORDS, type List, SLOTS, SumsLayout, WordsLayout } from "./layout.js";
import { Population } from "./population.js";
import {
  countShader,
  type Job,
  type KernelName,
  momentThreads,
  PUSH_SHAPES,
  type RegionTarget,
  slotAfter,
} from "./shaders.js";
import { plainSums } from "./sums.js";

type Buffers = Record<"sums" | "window", GPUBuffer>;

/** By how much a portion's room grows when it is full. */
const GROWTH = 1.4;

/** A region in f32 on the device of a fluid stepper, whose commands and status it shares. */
export class GpuRegion implements RegionStepper {
  private readonly layout: SumsLayout;
  private readonly places: WordsLayout;
  private readonly staging: GPUBuffer;
  private readonly histograms: Histograms<Name>;
  private populations: Population[] = [];

  private constructor(
    private readonly fluids: GpuStepper,
    private readonly target: RegionTarget,
    private readonly kernels: RegionKernels,
    private readonly buffers: Buffers,
    private readonly words: Words,
    private readonly window: StateWindow,
    private readonly maxBindingBytes?: number,
  ) {
    this.layout = new SumsLayout(target.mesh, target.species.length);
    this.places = new WordsLayout(target, target.tables);
    this.histograms = new Histograms(kernels.commands, (census) =>
      kernels.commands.build(countShader(target, census), kernels.layout, "count"),
    );
    this.staging = fluids.memory.storageBuffer(4 * PARTICLE_WORDS * CHUNK);
  }

  static async create(fluids: GpuStepper, setting: RegionSetting, maxBindingBytes?: number): Promise<GpuRegion> {
    const { mesh, zones, B0, counts, sharing } = setting;
    const { commands, memory, device, info } = fluids;
    const tables = new CouplingTables(mesh, zones);
    const target: RegionTarget = {
      ...setting,
      tables,
      shape: info.kernel === "tile" ? "team" : "bin",
      storage: fluids.target.plan.storage,
    };
    const [places, { limits }] = [new WordsLayout(setting, tables), device];
    const sumsBytes = 4 * new SumsLayout(mesh, setting.species.length).end;
    const needed = Math.max(sumsBytes, 4 * places.end, 8 * places.windowWords);
    const inTexture = target.storage === "texture" ? 4 * (limits.maxTextureDimension2D << ROW_BITS) : Infinity;
    const most = Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize, inTexture);
    if (needed > most) {
      const message = `needs a binding of ${byteSize(needed)} for the region's fields, where this adapter allows ${byteSize(most)}; give the region at most ${Math.floor((100 * most) / needed)}% of its cells`;
      throw new InputError([{ key: "kinetic.cells", message }]);
    }
    const window = await fluids.run(() => StateWindow.create(fluids, zones.window.box));
    const [words, sums] = await fluids.run(
      () => [new Words(commands, target.storage, places.end), memory.storageBuffer(sumsBytes)] as const,
    );
    const buffers = { sums, window: window.buffer };
    const stores = { ...buffers, status: fluids.status.buffer, words: words.store };
    const kernels = await fluids.run(() => RegionKernels.create(commands, target, stores));
    return fluids.run(() => {
      const region = new GpuRegion(fluids, target, kernels, buffers, words, window, maxBindingBytes);
      words.write(Uint32Array.from(tables.words), 0);
      if (B0) region.writeField(SLOTS.background, B0);
      region.populations = portionsOf(setting.species.length, sharing).map((portion) =>
        region.populationOf(portion, counts[portion.species] / portion.modulus),
      );
      return region;
    });
  }

  loadFields({ E, B }: Fields): Promise<void> {
    return this.fluids.run(() => {
      this.writeField(SLOTS.E, E);
      this.writeField(SLOTS.B, B);
    });
  }

  async add({ species, values }: Batch, step: number): Promise<void> {
    for (const n of this.populations.keys()) {
      if (this.populations[n].portion.species !== species) continue;
      while (!(await this.fluids.run(() => this.populations[n].add(values, this.storeAfter(step)))))
        await this.regrow(n, GROWTH * this.populations[n].count + values.length / PARTICLE, step);
    }
    // The queue would otherwise hold a copy of all that is written.
    await this.fluids.run(() => (this.kernels.commands.submit(), this.fluids.device.queue.onSubmittedWorkDone()));
  }

  async finishLoading(): Promise<Contribution> {
    const { fluids, target } = this;
    await fluids.run(() => this.populations.forEach((population) => population.finishLoading()));
    const watch = {
      name: "watch",
      run: ({ step }: { step: number }) => this.onNodes("watch", { step: stepLabel(step + 1) }, 1),
    };
    // A process that paused alone would keep the others waiting, so with several each looks at its banks after each step.
    const makeRoom = { name: "make room", waits: true, run: ({ step }: { step: number }) => this.makeRoom(step + 1) };
    const phases = regionPhases(target.mesh.region, target.scales.substeps, this.work());
    return {
      coupled: [...phases, ...(target.sharing.size > 1 && target.zones.skin.length > 0 ? [makeRoom] : []), watch],
      atStop: async (step) => (await this.findFault(step)) ?? (await this.makeRoom(step), undefined),
    };
  }

  async show(step: number): Promise<void> {
    const { fluids, target } = this;
    const { cells, taken } = target.tables.lists;
    await fluids.run(() => {
      this.window.gather(fluids.states.current, 0);
      this.findExtremes(cells, step);
    });
    if (target.sharing.size > 1) await this.shareMoments(cells, step);
    await fluids.run(() => {
      if (target.sharing.size === 1) this.sumMoments(cells, step);
      this.onNodes("takeState", taken, taken.count);
      this.window.scatter(fluids.states.current, target.zones.taken);
      this.kernels.commands.submit();
    });
    fluids.halosAreStale = true;
  }

  async readFields(): Promise<Fields> {
    const size = 3 * this.target.mesh.nodeCount;
    const values = Float64Array.from(await this.readFloats(this.places.fields, 2 * size));
    return { E: values.subarray(0, size), B: values.subarray(size) };
  }

  async readSums(): Promise<Summed> {
    const { mesh, model } = this.target;
    const { counts, extremes, moments, end } = this.layout;
    const [nodes, fluids] = [mesh.nodeCount, this.target.species];
    const inCells = new Uint32Array(await this.read("sums", counts, extremes));
    const frames = await this.readFloats(this.places.frames, FRAME_WORDS * fluids.length * nodes);
    const sums = plainSums(new Int32Array(await this.read("sums", moments, end)), frames, model.lightSpeed);
    return {
      sums: fluids.map((_, s) => sums.subarray(s * SUMS * nodes, (s + 1) * SUMS * nodes)),
      counts: fluids.map((_, s) =>
        inCells.subarray(s * mesh.cellCount, (s + 1) * mesh.cellCount).reduce((a, b) => a + b, 0),
      ),
    };
  }

  count(census: Census, species: number, step: number): Promise<Float64Array> {
    const record = (pipeline: Pipeline, histogram: GPUBuffer): void => {
      for (const bank of this.banks.filter(({ plan }) => plan.species === species)) {
        const job = packJob(JOBS.count, { bins: bank.binCount, time: census.time });
        this.kernels.launch(pipeline, bank.summingInto(histogram, this.storeAfter(step)), job, bank.binCount);
      }
    };
    return this.fluids.run(() => this.histograms.sum(census, record));
  }

  async *particles(step: number, share?: number): AsyncGenerator<Batch> {
    for (const population of this.populations) yield* this.particlesOf(population, step, share);
  }

  private work(): RegionWork {
    const { fluids, target, window, layout } = this;
    const { lists } = target.tables;
    const { states, halos } = fluids;
    const isShared = target.sharing.size > 1;
    const handOver = (): void => {
      this.onNodes("takeState", lists.band, lists.band.count);
      this.onNodes("keepState", lists.deep, lists.deep.count);
      window.scatter(states.current, target.zones.taken);
    };
    const showFields = ({ step }: Substep): void | Promise<void> => {
      if (step < target.tracedFrom) return;
      const record = (): void => {
        this.onNodes("takeFields", lists.taken, lists.taken.count);
        window.scatter(states.half, target.zones.taken);
      };
      if (isShared) return fluids.run(record).then(() => halos.produce(states.half, () => undefined));
      record();
      halos.record(states.half, () => undefined);
    };
    const sharing: Partial<RegionWork> = {
      "share fluids": { waits: true, run: () => this.share("window", 0, window.buffer.size / 4, "sum") },
      "share currents": { waits: true, run: () => this.share("sums", layout.currents, layout.counts, "sum") },
      "share moments": { waits: true, run: ({ step }) => this.shareMoments(lists.nearBand, step + 1) },
      "hand over": {
        waits: true,
        run: () => fluids.run(handOver).then(() => halos.produce(states.current, () => undefined)),
      },
    };
    return {
      "read fluids": {
        run: () => {
          if (isShared) this.kernels.commands.encoder().clearBuffer(window.buffer);
          window.gather(states.other, 0);
          window.gather(states.current, 1);
        },
      },
      skin: { run: (at) => this.loadSkin(at) },
      "felt fields": { run: () => void this.filter(SLOTS.E, 2) },
      push: { run: (at) => this.push(at) },
      fields: { run: () => this.advanceFields() },
      clean: {
        run: () => {
          this.onNodes("divergence", { destination: SLOTS.spare });
          this.onNodes("clean", { source: SLOTS.spare });
        },
      },
      moments: {
        run: ({ step }) => {
          this.findExtremes(lists.nearBand, step + 1);
          if (!isShared) this.sumMoments(lists.nearBand, step + 1);
        },
      },
      "hand over": { run: () => (handOver(), halos.record(states.current, () => undefined)) },
      ...(target.tracedFrom < Infinity && { "show fields": { run: showFields, waits: isShared } }),
      ...(isShared ? sharing : {}),
    };
  }

  private loadSkin(at: Substep): void {
    this.onNodes("blendWindow", { progress: at.progress }, this.places.windowWords);
    const job = { ...this.target.tables.lists.skin, load: loadOf(at) };
    // It writes into the store that the push will read.
    this.onBanks("loadSkin", at.number + 1, job, ({ plan }) => (plan.capacity - plan.skinAt) / 2);
  }

  private push({ number }: Substep): void {
    const { threads } = PUSH_SHAPES[this.target.shape];
    for (const { bound, plan, binCount: count } of this.banks) {
      this.kernels.dispatch("pushBank", bound[number % 2], plan, threads * count);
      this.kernels.dispatch("crossFaces", bound[(number + 1) % 2], plan, count);
    }
  }

  private advanceFields(): void {
    const { sideNodes } = this.target.tables.lists;
    this.onNodes("takeCurrents", { destination: SLOTS.spare });
    const source = this.filter(SLOTS.spare, 1);
    this.onNodes("advanceB", {});
    this.onNodes("advanceE", { source });
    this.onNodes("setSides", sideNodes, 3 * sideNodes.count);
    this.onNodes("advanceB", {});
  }

  /** Filters the field in a slot, and if there are two also that in the next. Returns the slot of the result. */
  private filter(first: number, fields: number): number {
    const { region, dimensions, nodeCount } = this.target.mesh;
    const [passes, count] = [region.smoothing * dimensions, fields * nodeCount];
    for (let pass = 0; pass < passes; pass++) {
      const job = {
        source: slotAfter(pass, first),
        destination: slotAfter(pass + 1, first),
        axis: pass % dimensions,
        count,
      };
      this.onNodes("filterAlong", job, count);
    }
    return slotAfter(passes, first);
  }

  private findExtremes(cells: List, step: number): void {
    const { counts, end } = this.layout;
    this.kernels.commands.encoder().clearBuffer(this.buffers.sums, 4 * counts, 4 * (end - counts));
    this.onBanks("findExtremes", this.storeAfter(step), cells, ({ plan }) => plan.layers * cells.count);
  }

  private sumMoments(cells: List, step: number): void {
    const { target } = this;
    this.onNodes("makeFrames", {}, target.species.length * target.mesh.nodeCount);
    this.onBanks(
      "sumMoments",
      this.storeAfter(step),
      cells,
      ({ plan }) => plan.layers * cells.count * momentThreads(target),
    );
  }

  /** What `sumMoments` does for one process. */
  private async shareMoments(cells: List, step: number): Promise<void> {
    const { counts, extremes, moments, end } = this.layout;
    await this.share("sums", counts, extremes, "sum");
    await this.share("sums", extremes, moments, "max");
    await this.fluids.run(() => this.sumMoments(cells, step));
    await this.share("sums", moments, end, "sum");
  }

  /** Makes some words of a buffer their sum, or their greatest, over all processes. */
  private async share(name: keyof Buffers, from: number, to: number, operation: "sum" | "max"): Promise<void> {
    const { commands } = this.kernels;
    const bytes = await this.read(name, from, to);
    const words = operation === "sum" ? new Int32Array(bytes) : new Uint32Array(bytes);
    const values = new Float64Array(words);
    this.target.sharing.reduce(values, operation);
    words.set(values);
    const wrapped = values.findIndex((value, n) => value !== words[n]);
    await this.fluids.run(() => {
      commands.write(this.buffers[name], words, 4 * from);
      // Only a current can overflow, and the number of its node is near enough that of a cell.
      if (wrapped >= 0)
        commands.write(
          this.buffers.sums,
          Uint32Array.of(~Math.min(this.target.mesh.cellCount - 1, Math.floor(wrapped / 3))),
        );
    });
  }

  private async findFault(step: number): Promise<Fault | undefined> {
    const [overflow, notFinite] = new Uint32Array(await this.read("sums", 0, 2));
    if (overflow === 0 && notFinite === 0) return undefined;
    return troubleFault(this.target, step, notFinite ? "not finite" : "overflow", ~(notFinite || overflow) >>> 0);
  }

  /** If a bank is nearly full after a step, moves all the particles into larger ones. */
  private async makeRoom(step: number): Promise<void> {
    const [isFull] = new Uint32Array(await this.read("sums", 2, 3));
    if (!isFull) return;
    for (const [n, { count }] of this.populations.entries()) await this.regrow(n, GROWTH * count, step);
    await this.fluids.run(() => {
      this.populations.forEach((population) => population.finishLoading());
      this.kernels.commands.write(this.buffers.sums, Uint32Array.of(0), 8);
    });
    this.target.onGrowth(step);
  }

  private async regrow(n: number, count: number, step: number): Promise<void> {
    const { fluids } = this;
    const old = this.populations[n];
    const larger = await fluids.run(() => (old.finishLoading(), this.populationOf(old.portion, count)));
    for await (const { values } of this.particlesOf(old, step)) {
      if (await fluids.run(() => larger.add(values, this.storeAfter(step)))) continue;
      await fluids.run(() => (this.kernels.commands.submit(), larger.dispose()));
      return this.regrow(n, GROWTH * count, step);
    }
    await fluids.run(() => (this.kernels.commands.submit(), old.dispose()));
    this.populations[n] = larger;
  }

  private async *particlesOf({ banks, portion }: Population, step: number, share = 1): AsyncGenerator<Batch> {
    const [{ fluids }, store] = [this, this.storeAfter(step)];
    for (const bank of banks) {
      const sample = await fluids.run(() => bank.sample(store, share));
      for await (const values of sample ? [sample] : bank.particles(store, (commands) => fluids.run(commands)))
        yield { species: portion.species, values };
    }
  }

  private populationOf(portion: Portion, count: number): Population {
    return new Population(this.kernels, this.target, portion, count, this.staging, this.maxBindingBytes);
  }

  private get banks(): Bank[] {
    return this.populations.flatMap(({ banks }) => banks);
  }

  /** Which of each bank's stores holds the particles after so many whole steps. */
  private storeAfter(step: number): number {
    return (step * this.target.scales.substeps) % 2;
  }

  private onNodes<Kernel extends KernelName>(
    name: Kernel,
    job: Job<Kernel>,
    threads = this.target.mesh.nodeCount,
  ): void {
    this.kernels.dispatch(name, this.populations[0].banks[0].bound[0], job, threads);
  }

  private onBanks<Kernel extends KernelName>(
    name: Kernel,
    read: number,
    job: Job<Kernel>,
    threadsOf: (bank: Bank) => number,
  ): void {
    for (const bank of this.banks)
      this.kernels.dispatch(name, bank.bound[read % 2], { ...job, ...bank.plan }, threadsOf(bank));
  }

  private read(name: keyof Buffers, from: number, to: number): Promise<ArrayBuffer> {
    return this.fluids.run(() => this.kernels.commands.read(this.buffers[name], 4 * (to - from), 4 * from));
  }

  private async readFloats(first: number, count: number): Promise<Float32Array> {
    return new Float32Array(await this.fluids.run(() => this.words.read(first, count)));
  }

  private writeField(slot: number, field: Float64Array): void {
    this.words.write(Float32Array.from(field), this.places.fields + slot * field.length);
  }
}
