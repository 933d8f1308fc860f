/** Goes on with a run, in its own folder or as a branch in another. */
import { copyFile, link, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { amendCase, checkContinues } from "../case/amend.js";
import type { Case } from "../case/case.js";
import type { Overrides } from "../case/overrides.js";
import { InputError } from "../errors.js";
import { SNAPSHOT_NAME, type SnapshotEntry, snapshotIndex } from "../formats/series.js";
import { rowsUnder } from "../formats/table.js";
import { kernelNamed } from "../gpu/kernels.js";
import { historyNames } from "../run/simulation.js";
import { byLeader, SOLO, type Team, together } from "../run/team.js";
import type { BackendInfo } from "../stepper.js";
import { brief } from "../words.js";
import { readCase } from "./case-file.js";
import { newestCheckpoint, type OpenCheckpoint, openCheckpoint, siblingsOf } from "./checkpoints.js";
import { makeFolder, namesIn, writeWhole } from "./files.js";
import { CHECKPOINT_NAME, checkVacant, FILES, readRecord, SNAPSHOTS } from "./folder.js";
import { lockFolder } from "./lock.js";
import type { Past } from "./recorder.js";
import { claimFolder, runFrom, type RunOptions, type RunResult } from "./run.js";

export interface ResumeOptions extends Omit<RunOptions, "device"> {
  readonly overrides?: Overrides;
  /** Opens a device, or none for the CPU, knowing what the run was on. */
  readonly chooseDevice: (previous: BackendInfo | undefined) => Promise<GPUDevice | undefined>;
  readonly onWarning?: (warning: string) => void;
}

interface Origin {
  readonly setup: Case;
  readonly checkpoint?: OpenCheckpoint;
  readonly previous?: BackendInfo;
}

export async function isFolder(path: string): Promise<boolean> {
  const found = await stat(path).catch(() => undefined);
  if (!found) throw new InputError(`There is no ${path}. Give a run's folder, or a checkpoint file.`);
  return found.isDirectory();
}

async function loneOrigin(path: string): Promise<Origin> {
  const checkpoint = await openCheckpoint(dirname(path), siblingsOf(basename(path)));
  if (typeof checkpoint === "string") throw new InputError(checkpoint);
  return { setup: checkpoint.setup, checkpoint, previous: checkpoint.info };
}

/** The folder's own case counts, as it may have a later end or more events than a checkpoint from before a resume. */
async function folderOrigin(folder: string, team: Team, warn: (warning: string) => void): Promise<Origin> {
  const record = await together(team, () => readRecord(folder));
  const checkpoint = await newestCheckpoint(folder, team, warn);
  try {
    const hasCase = (await namesIn(folder)).includes(FILES.case);
    const setup = hasCase ? await together(team, () => readCase(join(folder, FILES.case))) : checkpoint?.setup;
    if (!setup)
      throw new InputError(`${folder} has no whole checkpoint and no case.toml. Start again with \`sixmoment run\`.`);
    if (checkpoint) checkContinues(checkpoint.setup, setup, checkpoint.step);
    return { setup, checkpoint, previous: checkpoint?.info ?? record };
  } catch (error) {
    await checkpoint?.close();
    throw error;
  }
}

/** The listed snapshots that `from` still has. A branch gets them as hard links, or else as copies. */
async function keepSnapshots(listed: readonly SnapshotEntry[], from: string, to: string): Promise<SnapshotEntry[]> {
  const names = new Set(await namesIn(join(from, SNAPSHOTS)));
  const kept = listed.filter(({ file }) => names.has(basename(file)));
  if (from === to) return kept;
  const numbers = new Set(kept.map(({ file }) => snapshotIndex(file)));
  await makeFolder(join(to, SNAPSHOTS));
  for (const name of [...names].filter((other) => SNAPSHOT_NAME.test(other) && numbers.has(snapshotIndex(other)))) {
    const source = join(from, SNAPSHOTS, name);
    await writeWhole([join(to, SNAPSHOTS, name), (path) => link(source, path).catch(() => copyFile(source, path))]);
  }
  return kept;
}

/** Goes on from the newest whole checkpoint in the folder `source`, or from the checkpoint file `source`. */
export async function resumeRun(source: string, options: ResumeOptions): Promise<RunResult> {
  const { out, team = SOLO, force = false, onWarning = () => undefined } = options;
  const isLone = !(await isFolder(source));
  const inPlace = resolve(source) === resolve(out);
  let unlock: (() => void) | undefined;
  let origin: Origin | undefined;
  try {
    await byLeader(team, async () => {
      if (!inPlace) return checkVacant(out, force);
      const names = await namesIn(out);
      if (!names.includes(FILES.record) && !names.some((name) => CHECKPOINT_NAME.test(name))) {
        throw new InputError(
          `${out} holds no run: it has no run.json and no checkpoint. Start one with \`sixmoment run\`.`,
        );
      }
      unlock = await lockFolder(out);
    });
    origin = isLone ? await together(team, () => loneOrigin(source)) : await folderOrigin(source, team, onWarning);
    const { checkpoint, previous } = origin;
    const setup = amendCase(origin.setup, options.overrides ?? {}, checkpoint?.step ?? 0);
    const time = brief((checkpoint?.step ?? 0) * setup.timeStep, 8);
    options.onNote?.(
      checkpoint
        ? `Resuming from ${checkpoint.names[0]}, at t = ${time}.`
        : "There is no whole checkpoint, so the run starts over.",
    );

    const prepare = async (): Promise<Past> => {
      if (!inPlace) unlock = await claimFolder(out, force);
      if (!checkpoint) return { rows: [], snapshots: [], checkpoint: [] };
      const snapshots = isLone ? [] : await keepSnapshots(checkpoint.snapshots, inPlace ? out : source, out);
      return {
        rows: rowsUnder(historyNames(setup), checkpoint.history),
        snapshots,
        checkpoint: inPlace ? checkpoint.names : [],
      };
    };
    const isAsked = options.kernel !== undefined && options.kernel !== "auto";
    const kernel = isAsked ? options.kernel : kernelNamed(previous?.kernel);
    const device = await options.chooseDevice(previous);
    return await runFrom(
      setup,
      { restart: checkpoint, checkpointFirst: checkpoint && !inPlace, prepare },
      { ...options, device, kernel },
    );
  } finally {
    await origin?.checkpoint?.close();
    unlock?.();
  }
}
