/** The phases of a region's step, as dispatches. */
import type { Work } from "../../step.js";
import { loadOf, meanWeight, type RegionWork, type Substep } from "../scheme/substep.js";
import type { RegionDevice } from "./device.js";
import { SLOTS } from "./layout.js";
import { findExtremes, shareMoments, sumMoments } from "./moments.js";
import { threadsABin } from "./shaders.js";

function loadSkin(device: RegionDevice, at: Substep): void {
  device.dispatch("blendWindow", { progress: at.progress }, device.places.windowWords);
  const job = { ...device.target.tables.lists.skin, load: loadOf(at) };
  // It writes into the store that the push will read.
  device.onBanks("loadSkin", at.number + 1, job, ({ capacity, skinAt }) => (capacity - skinAt) / 2);
}

function advanceFields(device: RegionDevice): void {
  const { sideNodes } = device.target.tables.lists;
  device.dispatch("takeCurrents", { destination: SLOTS.spare });
  const source = device.filter(SLOTS.spare, 1);
  device.dispatch("advanceB", {});
  device.dispatch("advanceE", { source });
  device.dispatch("setSides", sideNodes, 3 * sideNodes.count);
  device.dispatch("advanceB", {});
}

/** From the moments that were taken last, and the window's first state. */
export function recordHandOver(device: RegionDevice): void {
  const { tables, zones } = device.target;
  device.dispatch("takeState", tables.lists.band, tables.lists.band.count);
  device.dispatch("keepState", tables.lists.deep, tables.lists.deep.count);
  device.window.scatter(device.fluids.states.current, zones.taken);
}

function tracingWork(device: RegionDevice): Partial<RegionWork> {
  const { fluids, target, window } = device;
  const { states, halos } = fluids;
  const { taken } = target.tables.lists;
  const addToMean = (at: Substep, after?: Substep): void => {
    const job = { keeps: Number(after !== undefined), weight: meanWeight(target.scales.substeps, after) };
    if (at.step >= target.tracedFrom) device.dispatch("addToMean", job, 2 * target.mesh.nodeCount);
  };
  const record = (): void => {
    device.dispatch("takeFields", { ...taken, source: device.filter(SLOTS.mean, 2) }, taken.count);
    window.scatter(states.half, target.zones.taken);
  };
  const waits = target.sharing.size > 1;
  const showFields = ({ step }: Substep): void | Promise<void> => {
    if (step < target.tracedFrom) return;
    if (waits) return fluids.run(record).then(() => halos.produce(states.half, () => undefined));
    record();
    halos.record(states.half, () => undefined);
  };
  return {
    "first fields": { run: (at) => addToMean(at) },
    "mean fields": { run: (at) => addToMean(at, at) },
    "show fields": { run: showFields, waits },
  };
}

function sharingWork(device: RegionDevice): Partial<RegionWork> {
  const { fluids, target, window, layout } = device;
  const waiting = (run: (at: Substep) => Promise<void>): Work<Substep> => ({ waits: true, run });
  return {
    "share fluids": waiting(() => device.share("window", 0, window.buffer.size / 4, "sum")),
    "share currents": waiting(() => device.share("sums", layout.currents, layout.counts, "wide sum")),
    "share moments": waiting(({ step }) =>
      shareMoments(device, target.tables.lists.nearBand, device.storeAfter(step + 1)),
    ),
    "hand over": waiting(async () => {
      await fluids.run(() => recordHandOver(device));
      await fluids.halos.produce(fluids.states.current, () => undefined);
    }),
  };
}

export function gpuWork(device: RegionDevice): RegionWork {
  const { fluids, target, window } = device;
  const { sources, pulledNodes, nearBand } = target.tables.lists;
  const { states, halos } = fluids;
  const isShared = target.sharing.size > 1;
  const [ofPush, ofArrivals] = [threadsABin(target, "pushBank"), threadsABin(target, "depositArrivals")];
  return {
    "read fluids": {
      run: () => {
        if (isShared) device.kernels.commands.encoder().clearBuffer(window.buffer);
        window.gather(states.other, 0);
        window.gather(states.current, 1);
      },
    },
    skin: {
      run: (at) => {
        if (at.number % target.scales.substeps === 0) device.dispatch("weighSkin", sources, 2 * sources.count);
        loadSkin(device, at);
      },
    },
    "felt fields": { run: () => void device.filter(SLOTS.E, 2) },
    push: {
      run: ({ number: substep }) => {
        device.onBanks("pushBank", substep, { substep }, ({ bins }) => ofPush * bins);
        device.onBanks("linkLeavers", substep + 1, {});
        device.onBanks("depositArrivals", substep + 1, { substep }, ({ bins }) => ofArrivals * bins);
      },
    },
    fields: { run: () => advanceFields(device) },
    pull: { run: () => device.dispatch("pull", pulledNodes, 6 * pulledNodes.count) },
    clean: {
      run: () => {
        device.dispatch("divergence", { destination: SLOTS.spare });
        device.dispatch("clean", { source: SLOTS.spare });
      },
    },
    moments: {
      run: ({ step }) => {
        findExtremes(device, nearBand, device.storeAfter(step + 1));
        if (!isShared) sumMoments(device, nearBand, device.storeAfter(step + 1));
      },
    },
    "hand over": { run: () => (recordHandOver(device), halos.record(states.current, () => undefined)) },
    ...(target.tracedFrom < Infinity && tracingWork(device)),
    ...(isShared && sharingWork(device)),
  };
}
