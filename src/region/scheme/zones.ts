/** The lists of cells and nodes that the coupling visits in each step. They are empty where no side is coupled. */
import { type Box, cellOf, type Grid, isWithin, product, type Triple } from "../../grid/grid.js";
import { coreDepthOf, deepBox, takenBox, type Taps, tapsOn, Window } from "./coupling.js";
import type { Mesh } from "./mesh.js";
import { isCoupled, SKIN_DEPTH } from "./settings.js";

export class Zones {
  readonly window: Window;
  readonly coreDepth: number;
  readonly taken: Box;
  /** Those of the taken cells that the fluids do not read in a step. */
  readonly deepBox: Box;
  /** For each axis, and each of the taken cells along it. */
  readonly taps: Taps[][];
  /** The region's cells that are loaded afresh; and how many of them border on the rest. */
  readonly skin: number[] = [];
  readonly innerSkinCount: number = 0;
  /** The fluid cells that they are loaded from, by their numbers in the window. */
  readonly sources: number[] = [];
  /** The nodes on coupled sides; and those with a value outside the core. */
  readonly sideNodes: number[] = [];
  readonly pulledNodes: number[] = [];
  /** The taken cells, by their numbers in that box, that the fluids read in a step; and those that they do not. */
  readonly band: number[] = [];
  readonly deep: number[] = [];
  /** The region's cells whose particles count in the band. */
  readonly nearBand: number[] = [];

  constructor(mesh: Mesh, grid: Grid) {
    this.window = new Window(mesh, grid);
    this.coreDepth = coreDepthOf(mesh, grid);
    this.taken = takenBox(mesh, grid);
    this.deepBox = deepBox(mesh, grid);
    this.taps = tapsOn(mesh, grid, this.taken);
    if (!isCoupled(mesh.region)) return;

    const [inner, within] = [SKIN_DEPTH - 1, SKIN_DEPTH].map((depth) => mesh.boxAtDepth(depth));
    this.skin = mesh.cellsWhere((cell) => !isWithin(within, cell));
    this.innerSkinCount = product(inner.size) - product(within.size);
    this.sources = sourcesOf(mesh, this.window);
    mesh.forEachNode((node, ...index) => {
      if (index.some((n, axis) => mesh.sideAt(axis, n) === "coupled")) this.sideNodes.push(node);
      const isNear = (n: number, axis: number): boolean =>
        Math.min(mesh.depthAlong(axis, n), mesh.depthAlong(axis, n + 0.5)) < this.coreDepth;
      if (index.some(isNear)) this.pulledNodes.push(node);
    });
    const isRead = new Uint8Array(product(mesh.sumNodes));
    for (let n = 0; n < product(this.taken.size); n++) {
      const cell = cellOf(this.taken, n);
      (isWithin(this.deepBox, cell) ? this.deep : this.band).push(n);
      if (isWithin(this.deepBox, cell)) continue;
      const [xs, ys, zs] = this.tapsAt(cell).map(({ sums }) => sums);
      for (const z of zs) for (const y of ys) for (const x of xs) isRead[mesh.sumNode(x.index, y.index, z.index)] = 1;
    }
    const nodes = new Int32Array(product(mesh.widths));
    for (let cell = 0; cell < mesh.cellCount; cell++)
      if (mesh.sumNodesOf(cell, nodes).some((node) => isRead[node])) this.nearBand.push(cell);
  }

  tapsAt(cell: Triple): Taps[] {
    return this.taps.map((own, axis) => own[cell[axis] - this.taken.first[axis]]);
  }
}

function sourcesOf(mesh: Mesh, { box, centres }: Window): number[] {
  const alongAxes = centres.map(({ positions, indices }, axis) => {
    const isRead = (n: number): boolean =>
      Math.min(
        mesh.depthAlong(axis, positions[n - 1] ?? positions[n]),
        mesh.depthAlong(axis, positions[n + 1] ?? positions[n]),
      ) <= SKIN_DEPTH;
    return new Set(indices.filter((_, n) => isRead(n)));
  });
  const numbers = Array.from({ length: product(box.size) }, (_, n) => n);
  return numbers.filter((n) => alongAxes.some((read, axis) => read.has(cellOf(box, n)[axis] - box.first[axis])));
}
