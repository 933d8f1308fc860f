/** Takes the particles' moments on the device: shaders/region/moments.wgsl says how. */
import { product } from "../../grid/grid.js";
import { SUMS } from "../../particles/moments.js";
import type { Summed } from "../stepper.js";
import { momentThreads } from "./constants.js";
import type { RegionDevice } from "./device.js";
import type { List } from "./layout.js";
import { plainSums } from "./sums.js";

/** The first pass, over the particles of some cells in a store. */
export function findExtremes(device: RegionDevice, cells: List, store: number): void {
  const { counts, end } = device.layout;
  device.kernels.commands.encoder().clearBuffer(device.buffers.sums, 4 * counts, 4 * (end - counts));
  device.onBanks("findExtremes", store, cells, ({ layers }) => layers * cells.count);
}

/** The second, for one process. */
export function sumMoments(device: RegionDevice, cells: List, store: number): void {
  const { target } = device;
  device.dispatch("makeFrames", {}, target.species.length * product(target.mesh.sumNodes));
  device.onBanks("sumMoments", store, cells, ({ layers }) => layers * cells.count * momentThreads(target));
}

/** The second, for several. */
export async function shareMoments(device: RegionDevice, cells: List, store: number): Promise<void> {
  const { counts, extremes, moments, end } = device.layout;
  await device.share("sums", counts, extremes, "sum");
  await device.share("sums", extremes, moments, "max");
  await device.fluids.run(() => sumMoments(device, cells, store));
  await device.share("sums", moments, end, "wide sum");
}

export async function takeMoments(device: RegionDevice, cells: List, store: number): Promise<void> {
  await device.fluids.run(() => findExtremes(device, cells, store));
  if (device.target.sharing.size > 1) await shareMoments(device, cells, store);
  else await device.fluids.run(() => sumMoments(device, cells, store));
}

/** Those that were taken last. */
export async function readMoments(device: RegionDevice): Promise<Summed> {
  const { layout, places, target } = device;
  const { mesh, model, species } = target;
  const inCells = new Uint32Array(await device.read("sums", layout.counts, layout.extremes));
  const frames = await device.readFloats(places.frames, places.pressures);
  const sums = plainSums(
    new Int32Array(await device.read("sums", layout.moments, layout.end)),
    frames,
    model.lightSpeed,
  );
  const size = SUMS * product(mesh.sumNodes);
  return {
    sums: species.map((_, s) => sums.subarray(s * size, (s + 1) * size)),
    counts: species.map((_, s) =>
      inCells.subarray(s * mesh.cellCount, (s + 1) * mesh.cellCount).reduce((a, b) => a + b, 0),
    ),
  };
}
