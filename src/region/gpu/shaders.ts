/** The text of a region's kernels, specialised to its case. */
import formulasCode from "../../../shaders/formulas.wgsl";
import bankCode from "../../../shaders/region/bank.wgsl";
import couplingCode from "../../../shaders/region/coupling.wgsl";
import depositCode from "../../../shaders/region/deposit.wgsl";
import fieldsCode from "../../../shaders/region/fields.wgsl";
import filterCode from "../../../shaders/region/filter.wgsl";
import framesCode from "../../../shaders/region/frames.wgsl";
import gatherCode from "../../../shaders/region/gather.wgsl";
import handoverCode from "../../../shaders/region/handover.wgsl";
import loadCode from "../../../shaders/particles/load.wgsl";
import momentsCode from "../../../shaders/region/moments.wgsl";
import pushCode from "../../../shaders/particles/push.wgsl";
import randomCode from "../../../shaders/particles/random.wgsl";
import regionCode from "../../../shaders/region/mesh.wgsl";
import summedCode from "../../../shaders/region/sums-read.wgsl";
import sumsCode from "../../../shaders/region/sums-add.wgsl";
import countCode from "../../../shaders/region/kernels/count.wgsl";
import advanceCode from "../../../shaders/region/kernels/advance.wgsl";
import copyCode from "../../../shaders/region/kernels/copy.wgsl";
import crossCode from "../../../shaders/region/kernels/cross.wgsl";
import makeFramesCode from "../../../shaders/region/kernels/make-frames.wgsl";
import sampleCode from "../../../shaders/region/kernels/sample.wgsl";
import skinCode from "../../../shaders/region/kernels/skin.wgsl";
import listCode from "../../../shaders/region/list.wgsl";
import watchCode from "../../../shaders/region/kernels/watch.wgsl";
import binCode from "../../../shaders/region/kernels/push-bin.wgsl";
import teamCode from "../../../shaders/region/kernels/push-team.wgsl";
import bufferCode from "../../../shaders/region/storage-buffer.wgsl";
import textureCode from "../../../shaders/region/storage-texture.wgsl";
import threadsCode from "../../../shaders/threads.wgsl";
import { jobCode, type JobKind, type JobOf } from "../../gpu/run/jobs.js";
import type { StorageName } from "../../gpu/run/memory.js";
import { ROW_BITS } from "../../gpu/run/words.js";
import { assemble, type Constants, float, vector } from "../../gpu/text/wgsl.js";
import { triple } from "../../grid/grid.js";
import { histogramText } from "../../particles/gpu/histogram.js";
import type { Census } from "../../particles/histogram.js";
import { SUMS } from "../../particles/moments.js";
import { PLACES, STRIDES } from "../../particles/random.js";
import { VANISHING_FIELD } from "../../physics/closures/parts.js";
import { quadCount } from "../../physics/layout.js";
import { cleaningFactor } from "../scheme/fields.js";
import { mostCurrent } from "../scheme/scales.js";
import { SIDES } from "../scheme/settings.js";
import type { RegionSetting } from "../stepper.js";
import { JOBS } from "./jobs.js";
import { type CouplingTables, FRAME_WORDS, SLOTS, SumsLayout, WordsLayout } from "./layout.js";

export const WORKGROUP = 64;

/** How the push shares out its work: a thread a bin, for software adapters; or a team of threads, for cards. */
export const PUSH_SHAPES = {
  bin: { code: binCode, threads: 1, particlesInABin: 128 },
  team: { code: teamCode, threads: 16, particlesInABin: 256 },
};

export interface RegionTarget extends RegionSetting {
  readonly shape: keyof typeof PUSH_SHAPES;
  readonly storage: StorageName;
  readonly tables: CouplingTables;
}

/** The slot in which a field is after the filter's passes, which go from `first` to and fro between the spare ones. */
export function slotAfter(passes: number, first: number): number {
  if (passes === 0) return first;
  return (passes % 2 === 1) === (first === SLOTS.spare) ? SLOTS.otherSpare : SLOTS.spare;
}

/** The threads that share a bin's moments: one for each corner on a card, where a thread has few registers. */
export const momentThreads = ({ shape, mesh }: RegionTarget): number => (shape === "bin" ? 1 : mesh.corners);

const unsigned = (values: readonly number[]): string[] => values.map((value) => `${value}u`);
const range = (count: number): number[] => Array.from({ length: count }, (_, n) => n);

function meshConstants({ mesh, model, species, substep, B0 }: RegionTarget): Constants {
  const onAxes = (valueOf: (h: number) => number): string =>
    vector(mesh.h.map((h) => float(h < Infinity ? valueOf(h) : 0)));
  const sides = (side: number): string => vector(mesh.sides.map((own) => SIDES.indexOf(own[side])));
  const sums = new SumsLayout(mesh, species.length);
  return {
    DIMENSIONS: mesh.dimensions,
    HAS_THREE_AXES: mesh.dimensions === 3,
    CORNERS: mesh.corners,
    HAS_EDGE: range(mesh.corners).map((corner) => range(3).map((i) => ((corner >> i) & 1) === 0)),
    CELLS: vector(mesh.cells),
    NODES: vector(mesh.nodes),
    CELL_COUNT: mesh.cellCount,
    NODE_COUNT: mesh.nodeCount,
    LOWER_SIDE: sides(0),
    UPPER_SIDE: sides(1),
    LIGHT_SPEED: float(model.lightSpeed),
    SUBSTEP: float(substep),
    PER_SIDE: onAxes((h) => 1 / h),
    MOVE_PER_SPEED: onAxes((h) => (PLACES * substep) / h),
    SPEED_OF_A_CELL: onAxes((h) => h / substep),
    CLEANING: float(cleaningFactor(mesh)),
    HAS_BACKGROUND: B0 !== undefined,
    E_SLOT: SLOTS.E,
    B_SLOT: SLOTS.B,
    FELT_SLOT: slotAfter(mesh.region.smoothing * mesh.dimensions, SLOTS.E),
    BACKGROUND_SLOT: SLOTS.background,
    SUMS,
    CURRENTS_AT: sums.currents,
    COUNTS_AT: sums.counts,
    EXTREMES_AT: sums.extremes,
    MOMENTS_AT: sums.moments,
  };
}

function fluidConstants({ mesh, model, species, scales, substep }: RegionTarget): Constants {
  const [{ layout }, fluids] = [model, species.map(({ fluid }) => fluid)];
  const { particlesPerCell, seed } = mesh.region;
  const unit = mostCurrent(model, scales) / 2 ** 30;
  return {
    SPECIES: species.length,
    KICK: species.map(({ k }) => float((k * substep) / 2)),
    CHARGE: species.map(({ charge }) => float(charge / (mesh.volume * unit))),
    CURRENT_UNIT: float(unit),
    MASS_PER_VOLUME: fluids.map(({ mass }) => float(mass / mesh.volume)),
    WEIGHT_PER_DENSITY: fluids.map(({ mass }) => float(mesh.volume / (mass * particlesPerCell))),
    PAIRS: `${particlesPerCell / 2}u`,
    SEED: `${seed}u`,
    STRIDES: unsigned(STRIDES[mesh.dimensions - 1]),
    VANISHING_FIELD: float(VANISHING_FIELD),
    IS_ANISOTROPIC: fluids.map(({ closure }) => closure === "anisotropic"),
    HAS_ANISOTROPIC: fluids.some(({ closure }) => closure === "anisotropic"),
    IS_TENSOR: unsigned(fluids.map(({ closure }) => Number(closure === "tensor"))),
    HAS_TENSOR: fluids.some(({ closure }) => closure === "tensor"),
    FLUID_VARIABLE: unsigned(fluids.map(({ start }) => start)),
    MOST_VARIABLES: 10,
    HAS_VARIABLE: fluids.map(({ start, end }) => range(10).map((v) => start + v < end)),
    B_VARIABLE: layout.B,
    E_VARIABLE: layout.E,
  };
}

function layoutConstants(target: RegionTarget): Constants {
  const {
    model,
    zones: { window, taken },
    tables,
  } = target;
  const words = new WordsLayout(target, tables);
  return {
    FIELDS_AT: words.fields,
    FRAMES_AT: words.frames,
    FRAME_WORDS,
    MIDDLE_AT: words.middle,
    WINDOW_STRIDE: 4 * quadCount(model.layout),
    WINDOW_SIZE: vector(window.box.size),
    WINDOW_END_AT: words.windowWords,
    TAKEN_SIZE: vector(taken.size.map((cells) => Math.max(1, cells))),
    TAKEN_IN_WINDOW: vector(triple((axis) => taken.first[axis] - window.box.first[axis])),
    TAPS_AT: unsigned(tables.taps),
    CENTRES_END: unsigned(tables.centresEnd),
    CENTRE_BELOW_AT: unsigned(tables.centreBelow),
  };
}

const MOVING = [bankCode, gatherCode, pushCode];
const COUPLING = [listCode, gatherCode, couplingCode];
const ON_FIELDS = { job: JOBS.pass, files: [summedCode, fieldsCode] };
const SUMMING = { job: JOBS.cellsOfBank, files: [listCode, ...MOVING, sumsCode, framesCode, momentsCode] };
const TAKING = { job: JOBS.list, files: [listCode, pushCode, summedCode, framesCode, handoverCode] };

/** Each kernel's job, and the files that it needs. */
export const KERNELS = {
  pushBank: { job: JOBS.bank, files: [...MOVING, sumsCode, depositCode, advanceCode] },
  crossFaces: { job: JOBS.bank, files: [...MOVING, sumsCode, depositCode, crossCode] },
  upload: { job: JOBS.copy, files: [copyCode] },
  download: { job: JOBS.copy, files: [copyCode] },
  sample: { job: JOBS.sample, files: [bankCode, formulasCode, sampleCode] },
  filterAlong: { job: JOBS.pass, files: [filterCode] },
  takeCurrents: ON_FIELDS,
  advanceB: ON_FIELDS,
  advanceE: ON_FIELDS,
  divergence: ON_FIELDS,
  clean: ON_FIELDS,
  watch: { job: JOBS.watch, files: [summedCode, watchCode] },
  blendWindow: { job: JOBS.coupling, files: COUPLING },
  setSides: { job: JOBS.coupling, files: COUPLING },
  loadSkin: { job: JOBS.skin, files: [bankCode, ...COUPLING, formulasCode, randomCode, loadCode, skinCode] },
  findExtremes: SUMMING,
  makeFrames: { job: JOBS.list, files: [summedCode, makeFramesCode] },
  sumMoments: SUMMING,
  takeState: TAKING,
  takeFields: TAKING,
  keepState: TAKING,
};
export type KernelName = keyof typeof KERNELS;
export type Job<Kernel extends KernelName> = JobOf<(typeof KERNELS)[Kernel]["job"]>;

/** These are needed only where a side is coupled. */
const OF_COUPLING: KernelName[] = ["blendWindow", "setSides", "loadSkin", "keepState"];

function shaderOf(target: RegionTarget, job: JobKind, files: readonly string[], own: Constants = {}): string {
  const constants = {
    WORKGROUP,
    ROW_BITS,
    TEAM: PUSH_SHAPES[target.shape].threads,
    CORNERS_A_THREAD: target.mesh.corners / momentThreads(target),
    ...meshConstants(target),
    ...fluidConstants(target),
    ...layoutConstants(target),
    ...own,
  };
  return assemble(constants, [
    threadsCode,
    jobCode(job),
    target.storage === "buffer" ? bufferCode : textureCode,
    regionCode,
    ...files,
  ]);
}

/** The text of each kernel that a region needs. Its entry point has its name. */
export function regionShaders(target: RegionTarget): [KernelName, string][] {
  return (Object.keys(KERNELS) as KernelName[])
    .filter((name) => target.zones.skin.length > 0 || !OF_COUPLING.includes(name))
    .filter((name) => target.tracedFrom < Infinity || name !== "takeFields")
    .map((name) => [
      name,
      shaderOf(target, KERNELS[name].job, [
        ...KERNELS[name].files,
        ...(name === "pushBank" ? [PUSH_SHAPES[target.shape].code] : []),
      ]),
    ]);
}

/** The kernel `count`, for one histogram. */
export function countShader(target: RegionTarget, census: Census): string {
  const { lower, upper, spacing } = target.mesh.region.grid;
  const onAxes = (values: readonly number[]): string => vector(triple((axis) => values[axis] ?? 0).map(float));
  const [constants, files] = histogramText(census);
  const box = { LOWER_CORNER: onAxes(lower), UPPER_CORNER: onAxes(upper), SIDE: onAxes(spacing) };
  return shaderOf(target, JOBS.count, [bankCode, gatherCode, pushCode, formulasCode, ...files, countCode], {
    ...constants,
    ...box,
  });
}
