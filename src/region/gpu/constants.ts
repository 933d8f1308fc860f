/** What a region's kernels are specialised to. */
import type { StorageName } from "../../gpu/run/memory.js";
import { ROW_BITS } from "../../gpu/run/words.js";
import { type Constants, float, vector } from "../../gpu/text/wgsl.js";
import { product, triple } from "../../grid/grid.js";
import { MOST_FLOW } from "../../particles/load.js";
import { SUMS } from "../../particles/moments.js";
import { PLACES, STRIDES } from "../../particles/random.js";
import { LEAST_HOT, MOST_TRIES } from "../../particles/tails.js";
import { VANISHING_FIELD } from "../../physics/closures/parts.js";
import { quadCount } from "../../physics/layout.js";
import { hasSkew } from "../scheme/deposit.js";
import { cleaningFactor } from "../scheme/fields.js";
import { pullOnSide } from "../scheme/pull.js";
import { SIDES } from "../scheme/settings.js";
import { BETWEEN, entriesOf } from "../scheme/shape.js";
import type { RegionSetting } from "../stepper.js";
import { type CouplingTables, FRAME_WORDS, SLOTS, SumsLayout, WordsLayout } from "./layout.js";

export const WORKGROUP = 64;

/** How the push shares out its work: a thread a bin, for software adapters; or a team of threads, for cards. */
export const PUSH_SHAPES = {
  bin: { threads: { linear: 1, cubic: 1 }, particlesInABin: 128 },
  // Eight teams of the cubic shape would not fit in a workgroup's memory.
  team: { threads: { linear: 8, cubic: 16 }, particlesInABin: 256 },
};

export interface RegionTarget extends RegionSetting {
  readonly push: keyof typeof PUSH_SHAPES;
  readonly storage: StorageName;
  readonly tables: CouplingTables;
}

/** The slot in which a field is after the filter's passes, which go from `first` to and fro between the spare ones. */
export function slotAfter(passes: number, first: number): number {
  if (passes === 0) return first;
  return (passes % 2 === 1) === (first === SLOTS.spare) ? SLOTS.otherSpare : SLOTS.spare;
}

/** The nodes whose moments one thread sums: one on a card, where a thread has few registers. */
const nodesAThread = ({ push, mesh }: RegionTarget): number => (push === "bin" ? Math.min(4, product(mesh.widths)) : 1);

export const momentThreads = (target: RegionTarget): number => product(target.mesh.widths) / nodesAThread(target);

const unsigned = (values: readonly number[]): string[] => values.map((value) => `${value}u`);
const range = (count: number): number[] => Array.from({ length: count }, (_, n) => n);

function meshConstants(target: RegionTarget): Constants {
  const { mesh, model, zones, substep, B0 } = target;
  const onAxes = (valueOf: (h: number) => number): string =>
    vector(mesh.h.map((h) => float(h < Infinity ? valueOf(h) : 0)));
  const sides = (side: number): string => vector(mesh.sides.map((own) => SIDES.indexOf(own[side])));
  const sums = new SumsLayout(target);
  return {
    DIMENSIONS: mesh.dimensions,
    CORNERS: 2 ** mesh.dimensions,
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
    CORE_DEPTH: zones.coreDepth,
    PULL_ON_SIDE: float(pullOnSide(mesh, zones.coreDepth, model.lightSpeed, substep)),
    HAS_BACKGROUND: B0 !== undefined,
    E_SLOT: SLOTS.E,
    B_SLOT: SLOTS.B,
    FELT_SLOT: slotAfter(mesh.smoothing * mesh.dimensions, SLOTS.E),
    BACKGROUND_SLOT: SLOTS.background,
    MEAN_SLOT: SLOTS.mean,
    SUMS,
    CURRENTS_AT: sums.currents,
    COUNTS_AT: sums.counts,
    EXTREMES_AT: sums.extremes,
    MOMENTS_AT: sums.moments,
  };
}

function speciesConstants({ mesh, model, species, substep }: RegionTarget): Constants {
  const [{ layout }, fluids] = [model, species.map(({ fluid }) => fluid)];
  const { particlesPerCell, seed } = mesh.region;
  // The heaviest particle, at c, is at most 2²¹ units of current; and a sum holds 512 cellfuls of those.
  const unit = (2 * model.lightSpeed) / 2 ** Math.min(21, 31 - Math.ceil(Math.log2(particlesPerCell)));
  return {
    SPECIES: species.length,
    KICK: species.map(({ k }) => float((k * substep) / 2)),
    CHARGE: species.map(({ charge }) => float(charge / unit)),
    CURRENT_UNIT: float(unit / mesh.volume),
    // A boost makes one of a pair up to twice as heavy as their mean.
    MOST_CHARGE_PER_DENSITY: species.map(({ k }) => float((2 * Math.abs(k) * mesh.volume) / particlesPerCell)),
    MOST_FLOW: float(MOST_FLOW),
    LEAST_HOT: float(LEAST_HOT),
    MOST_TRIES,
    KAPPA: species.map(({ kappa }) => float(kappa ?? 0)),
    HAS_KAPPA: species.some(({ kappa }) => kappa !== undefined),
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
    PRESSURES_AT: words.pressures,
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

function shapeConstants(target: RegionTarget): Constants {
  const { mesh } = target;
  const [edges, faces] = [entriesOf(mesh, "E"), entriesOf(mesh, "B").map((entry) => entry.with(3, 3 + entry[3]))];
  return {
    IS_CUBIC: mesh.shape === "cubic",
    HAS_SKEW: hasSkew(mesh),
    ABSORBS: mesh.region.walls === "absorbing",
    OVERHANG: vector(triple((axis) => (axis < mesh.dimensions ? mesh.overhang : 0))),
    WIDTHS: vector(mesh.widths),
    MARGINS: vector(mesh.margins),
    SUM_NODES: vector(mesh.sumNodes),
    SUM_NODE_COUNT: product(mesh.sumNodes),
    STENCIL: [...edges, ...faces].map(vector),
    BETWEEN,
    EDGES: edges.length,
    FELT_VALUES: edges.length + faces.length,
    NODES_A_THREAD: nodesAThread(target),
  };
}

export function regionConstants(target: RegionTarget): Constants {
  return {
    WORKGROUP,
    ROW_BITS,
    TEAM: PUSH_SHAPES.team.threads[target.mesh.shape],
    ...meshConstants(target),
    ...shapeConstants(target),
    ...speciesConstants(target),
    ...layoutConstants(target),
  };
}
