/** Where a region's fields, sums and tables lie in their buffers. */
import { product } from "../../grid/grid.js";
import { SUMS } from "../../particles/moments.js";
import { quadCount } from "../../physics/layout.js";
import { TAP_KINDS } from "../scheme/coupling.js";
import type { Mesh } from "../scheme/mesh.js";
import type { Zones } from "../scheme/zones.js";
import type { RegionSetting } from "../stepper.js";

/** The slots of the vector fields. The two spare ones are each two wide. */
export const SLOTS = { E: 0, B: 1, spare: 2, otherSpare: 4, background: 6 };
const SLOT_COUNT = 7;
export const FRAME_WORDS = 6;

/** Where each part of the region's words starts. The coupling's tables come first. */
export class WordsLayout {
  readonly fields: number;
  readonly frames: number;
  /** The window's state at the substep's middle. */
  readonly middle: number;
  /** The size of one of the window's states. */
  readonly windowWords: number;
  readonly end: number;

  constructor({ mesh, model, species, zones }: RegionSetting, tables: CouplingTables) {
    this.fields = tables.words.length;
    this.frames = this.fields + 3 * SLOT_COUNT * mesh.nodeCount;
    this.middle = this.frames + FRAME_WORDS * species.length * mesh.nodeCount;
    this.windowWords = 4 * quadCount(model.layout) * product(zones.window.box.size);
    this.end = this.middle + (zones.skin.length > 0 ? this.windowWords : 0);
  }
}

/** The words of `sums` at which each part starts. The first three are those of shaders/region/sums-add.wgsl. */
export class SumsLayout {
  readonly currents = 4;
  readonly counts: number;
  readonly extremes: number;
  readonly moments: number;
  readonly end: number;

  constructor({ nodeCount, cellCount }: Mesh, species: number) {
    this.counts = this.currents + 3 * nodeCount;
    this.extremes = this.counts + species * cellCount;
    this.moments = this.extremes + 7 * species * cellCount;
    this.end = this.moments + SUMS * species * nodeCount;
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
  readonly words: number[] = [0];
  readonly lists: Record<"skin" | "sideNodes" | "band" | "deep" | "nearBand" | "cells" | "taken", List>;
  /** For each axis, the word at which each table starts, or ends. */
  readonly taps: number[];
  readonly centresEnd: number[] = [];
  readonly centreBelow: number[];

  constructor(mesh: Mesh, { window, taps, taken, skin, sideNodes, band, deep, nearBand }: Zones) {
    const listOf = (items: readonly number[]): List => ({ count: items.length, list: this.add(items) });
    this.lists = {
      skin: listOf(skin),
      sideNodes: listOf(sideNodes),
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
