/** Where a region's fields, sums and tables lie in their buffers. */
import { product } from "../../grid/grid.js";
import { SUMS } from "../../particles/moments.js";
import { quadCount } from "../../physics/layout.js";
import { TAP_KINDS } from "../scheme/coupling.js";
import type { Mesh } from "../scheme/mesh.js";
import type { Zones } from "../scheme/zones.js";
import type { RegionSetting } from "../stepper.js";

/** The slots of the vector fields. The two spare ones are each two wide, and so is the mean, which only tracers need. */
export const SLOTS = { E: 0, B: 1, spare: 2, otherSpare: 4, background: 6, mean: 7 };
export const FRAME_WORDS = 6;

/** Where each part of the region's words starts. The coupling's tables come first. */
export class WordsLayout {
  readonly fields: number;
  readonly frames: number;
  /** Those of the taken cells, for an output. */
  readonly pressures: number;
  /** The window's state at the substep's middle. */
  readonly middle: number;
  /** The size of one of the window's states. */
  readonly windowWords: number;
  readonly end: number;

  constructor({ mesh, model, species, zones, tracedFrom }: RegionSetting, tables: CouplingTables) {
    this.fields = tables.words.length;
    this.frames = this.fields + 3 * (SLOTS.mean + (tracedFrom < Infinity ? 2 : 0)) * mesh.nodeCount;
    this.pressures = this.frames + FRAME_WORDS * species.length * product(mesh.sumNodes);
    this.middle = this.pressures + 6 * species.length * product(zones.taken.size);
    this.windowWords = 4 * quadCount(model.layout) * product(zones.window.box.size);
    this.end = this.middle + (zones.skin.length > 0 ? this.windowWords : 0);
  }
}

/** The first words of `sums`, as shaders/region/mesh.wgsl has them. */
export const [OVERFLOW, NOT_FINITE, FULL, HEAVIEST, WAS_HELD] = [0, 1, 2, 3, 4];

/** The words of `sums` at which each other part starts. A current or a moment has two. */
export class SumsLayout {
  readonly currents = 8;
  readonly counts: number;
  readonly extremes: number;
  readonly moments: number;
  readonly end: number;

  constructor({ mesh: { nodeCount, cellCount, sumNodes }, species: { length } }: RegionSetting) {
    this.counts = this.currents + 2 * 3 * nodeCount;
    this.extremes = this.counts + length * cellCount;
    this.moments = this.extremes + 8 * length * cellCount;
    this.end = this.moments + 2 * SUMS * length * product(sumNodes);
  }
}

/** Some things for a kernel to work on: listed in the tables from a word on, or else just numbered from 0. */
export interface List {
  readonly count: number;
  readonly list?: number;
}

const bitsOf = (value: number): number => new Uint32Array(Float32Array.of(value).buffer)[0];

/** The coupling's lists and weights, as shaders/region/coupling.wgsl and handover.wgsl read them. */
export class CouplingTables {
  /** The first is kept for the heaviest charge. */
  readonly words: number[] = [0];
  readonly lists: Record<
    "skin" | "sources" | "sideNodes" | "pulledNodes" | "band" | "deep" | "nearBand" | "cells" | "taken",
    List
  >;
  /** For each axis, the word at which each table starts, or ends. */
  readonly taps: number[];
  readonly centresEnd: number[] = [];
  readonly centreBelow: number[];

  constructor(mesh: Mesh, { window, taps, taken, skin, sources, sideNodes, pulledNodes, band, deep, nearBand }: Zones) {
    const listOf = (items: readonly number[]): List => ({ count: items.length, list: this.add(items) });
    this.lists = {
      skin: listOf(skin),
      sideNodes: listOf(sideNodes),
      sources: listOf(sources),
      pulledNodes: listOf(pulledNodes),
      band: listOf(band),
      deep: listOf(deep),
      nearBand: listOf(nearBand),
      cells: { count: mesh.cellCount },
      taken: { count: product(taken.size) },
    };
    this.taps = taps.map((cells) => {
      const starts = cells.flatMap((own) =>
        TAP_KINDS.map((kind) =>
          this.add(own[kind].flatMap(({ index, mirrored, weight }) => [2 * index + mirrored, bitsOf(weight)])),
        ),
      );
      return this.add([...starts, this.words.length]);
    });
    this.centreBelow = window.centres.map(({ positions, indices }, axis) => {
      const start = this.add(positions.flatMap((position, n) => [bitsOf(position), indices[n]]));
      this.centresEnd.push(this.words.length);
      let below = 0;
      const ofCells = Array.from({ length: mesh.cells[axis] + 1 }, (_, cell) => {
        while (below + 2 < positions.length && positions[below + 1] <= cell) below++;
        return start + 2 * below;
      });
      return this.add(ofCells);
    });
  }

  private add(values: readonly number[]): number {
    for (const value of values) this.words.push(value);
    return this.words.length - values.length;
  }
}
