import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { distance } from "../../harness/validation/twin.js";
import { crc32 } from "../../src/formats/bytes.js";
import { createSimulation } from "../../src/index.js";
import { openRun } from "../../src/node/index.js";
import { resumeRun } from "../../src/node/folder/resume.js";
import { runLoop } from "../../src/run/loop.js";
import { eventful } from "../support/cases.js";
import {
  caseFile,
  checkpointsOf,
  CLI,
  exits,
  expectExit,
  launch,
  recordOf,
  resultsOf,
  scratch,
  sixmoment,
  start,
  textOf,
  until,
} from "../support/cli.js";
import { device, onBothBackends, withGpu } from "../support/gpu.js";
import { ran } from "../support/run.js";

const resume = (source, overrides, { out = source, device: on } = {}) =>
  resumeRun(source, { out, overrides, chooseDevice: async () => on });
const endingAt = (end) => eventful([24], { "time.end": end });
const straight = resultsOf(await ran(eventful()));

onBothBackends("a resumed run equals a straight one", ({ options }) => {
  // Between steps; on a step; on a scheduled frame and a scheduled row; within the first step.
  test.each([1.011, 1, 0.74, 1.04, 0.005])("when extended past an end at %d, across an event", async (end) => {
    const out = await ran(endingAt(end), options);
    await resume(out, { "time.end": 3.01 }, options);
    expect(resultsOf(out)).toEqual(resultsOf(await ran(eventful(), options)));
  });

  test("as a branch, whose case records the change as an event", async () => {
    const [source, out] = [await ran(endingAt(2), options), scratch()];
    const before = resultsOf(source);
    await resume(source, ["fluids.ion.relaxation_time=0.1", "scheme.limiter=koren", "time.end=3.01"], {
      ...options,
      out,
    });
    expect(resultsOf(source)).toEqual(before);
    expect(resultsOf(out)).toEqual(resultsOf(await ran((await openRun(out)).case, options)));
    expect(resultsOf(out).history).not.toEqual(resultsOf(await ran(eventful(), options)).history);
  });
});

withGpu("across back ends", () => {
  test("a checkpoint opens on the other one, and a resumed run keeps its kernel and storage", async () => {
    const out = await ran(endingAt(1), { device, kernel: "tile", storage: "buffer" });
    await resume(out, { "time.end": 1.1 }, { device });
    expect(recordOf(out)).toMatchObject({ kernel: "tile", storage: "buffer" });
    await resume(out, { "time.end": 2 });
    await resume(out, { "time.end": 3.01 }, { device });
    expect(
      distance(await (await openRun(out)).snapshot(), await (await openRun(await ran(eventful()))).snapshot()),
    ).toBeLessThan(1e-5);
  });
});

test("a lone checkpoint holds the case and the history", async () => {
  const [source, lone, out] = [await ran(endingAt(2)), scratch("saved.ckpt"), scratch()];
  copyFileSync(join(source, checkpointsOf(source)[1]), lone);
  await sixmoment("resume", lone, "--out", out, "--set", "time.end=3.01");
  expect(resultsOf(out).history).toBe(straight.history);
  expect(Object.values(resultsOf(out).snapshots)).toEqual(Object.values(straight.snapshots).slice(-4));
});

test("with no checkpoint, the run starts over from its case", async () => {
  const out = await ran(eventful());
  for (const name of checkpointsOf(out)) rmSync(join(out, name));
  expect((await sixmoment("resume", out)).stderr).toContain("starts over");
  expect(resultsOf(out)).toEqual(straight);
});

test.each([["grid.cells=[48]"], ["fluids.ion.mass=2"], ["time.step=0.01"], ["time.end=0.5"], ["events=[]"]])(
  "%s is refused",
  async (override) => {
    const out = await ran(endingAt(2));
    const before = [resultsOf(out), textOf(out, "case.toml")];
    await expect(resume(out, [override])).rejects.toThrow(override.split("=")[0]);
    expect([resultsOf(out), textOf(out, "case.toml")]).toEqual(before);
  },
);

test("a floor that is set on resuming has acted in no cell before", async () => {
  const out = await ran(endingAt(0.3));
  await resume(out, { "time.end": 0.4, "fluids.ion.pressure_floor": 1 });
  const counts = (await (await openRun(out)).history()).get("ion_floored_cells");
  expect([counts[0], counts.at(-1) > 0]).toEqual([0, true]);
});

describe("nothing is lost", () => {
  test("when --out is the same folder under another name", async () => {
    const [out, alias] = [await ran(endingAt(2)), scratch("alias")];
    symlinkSync(out, alias, "junction");
    await sixmoment("resume", out, "--out", alias, "--force", "--set", "time.end=3.01");
    expect(resultsOf(out)).toEqual(straight);
  });

  test("when a run's older checkpoint starts a branch, or rolls the run back", async () => {
    const [source, branch] = [await ran(eventful()), scratch()];
    const older = join(source, checkpointsOf(source)[0]);
    await sixmoment("resume", older, "--out", branch);
    await exits(2, ["resume", older, "--out", source]);
    await sixmoment("resume", older, "--out", source, "--force");
    expect([resultsOf(branch), resultsOf(source)]).toEqual([straight, straight]);
  });

  test("when a checkpoint cannot be read for now", async () => {
    const out = await ran(eventful());
    mkdirSync(join(out, "checkpoint-000000999.ckpt"));
    await expect(resume(out, { "time.end": 4 })).rejects.toThrow("checkpoint-000000999.ckpt");
    expect(resultsOf(out)).toEqual(straight);
  });

  test("when snapshots are away in an archive", async () => {
    const [out, archive] = [await ran(endingAt(2)), scratch()];
    renameSync(join(out, "snapshots"), archive);
    await resume(out, { "time.end": 3.01 });
    cpSync(archive, join(out, "snapshots"), { recursive: true, force: false });
    expect(resultsOf(out)).toEqual(straight);
  });

  test("when the folder's files are another program's", async () => {
    const folder = dirname(scratch());
    writeFileSync(join(folder, "run.json"), '{ "mine": 1 }');
    writeFileSync(join(folder, "case.toml"), eventful().text);
    await expect(resume(folder, {})).rejects.toThrow("holds no run");
    expect(textOf(folder, "run.json")).toBe('{ "mine": 1 }');
  });
});

test("a resumed run keeps its warnings, and is warned of a step that a change makes unstable", async () => {
  const out = await ran(endingAt(0.1));
  const { warnings } = recordOf(out);
  await resume(out, { "time.end": 0.12, "cleaning.b_speed": 9 });
  expect(warnings.length).toBeGreaterThan(0);
  expect(recordOf(out).warnings).toEqual([...warnings, expect.stringContaining("above the stable one")]);
});

describe("a checkpoint that is not whole", () => {
  const rewrite = (path, change) => writeFileSync(path, change(readFileSync(path)));

  test.each([
    ["cut", (path) => truncateSync(path, 3000)],
    ["damaged", (path) => rewrite(path, (bytes) => bytes.with(-100, bytes.at(-100) ^ 1))],
  ])("is named when %s, and the one before it is used", async (_, spoil) => {
    const out = await ran(endingAt(2.2));
    const [older, newest] = checkpointsOf(out);
    spoil(join(out, newest));
    const { stderr } = await sixmoment("resume", out, "--set", "time.end=3.01");
    expect(stderr).toMatch(new RegExp(`${newest} cannot be used.*Resuming from ${older}`, "s"));
    expect(resultsOf(out)).toEqual(straight);
  });

  test("is refused when it is from a newer version", async () => {
    const out = await ran(endingAt(1.1));
    rewrite(join(out, checkpointsOf(out)[1]), (bytes) => {
      bytes.writeUInt32LE(99, 24);
      bytes.writeUInt32LE(crc32(Buffer.concat([bytes.subarray(16, 20), bytes.subarray(24, 28)])), 20);
      return bytes;
    });
    expect((await exits(2, ["resume", out])).stderr).toContain("from a newer version");
  });
});

describe("a live run", () => {
  async function endless() {
    const out = scratch();
    const output = { every: 1e5, history_every: 1e4 };
    const running = launch([
      "run",
      caseFile(eventful([24], { "time.end": 1e6, output }).text),
      "--backend",
      "cpu",
      "--out",
      out,
    ]);
    await until(() => existsSync(join(out, "snapshots/frame-000000.vti")));
    return { out, ...running };
  }

  test.each(["SIGINT", "SIGTERM", "SIGUSR1", "SIGUSR2", "SIGXCPU"])(
    "writes a checkpoint on %s, and says how to resume",
    async (signal) => {
      const { out, child, done } = await endless();
      child.kill(signal);
      const { stderr } = expectExit(await done, 130);
      expect(stderr).toContain(`sixmoment resume '${out}'`);
      expect(stderr).not.toContain("Debugger");
      const { status, step } = recordOf(out);
      expect([status, checkpointsOf(out)]).toEqual([
        "interrupted",
        [`checkpoint-${String(step).padStart(9, "0")}.ckpt`],
      ]);
    },
  );

  test("keeps others out of its folder, until it is dead", async () => {
    const { out, child, done } = await endless();
    try {
      for (const args of [
        ["resume", out],
        ["run", "langmuir", "--out", out, "--force"],
      ]) {
        expect((await exits(2, args)).stderr).toContain(`in use by process ${child.pid}`);
      }
    } finally {
      child.kill("SIGKILL");
      await done;
    }
    await sixmoment("resume", out, "--set", "time.end=0.1");
  });
});

test("a checkpoint falls due by the wall clock too", async () => {
  const stepsSaved = async (checkpointSeconds) => {
    const steps = [];
    const idle = async () => undefined;
    const recorder = {
      addRow: idle,
      addSnapshot: idle,
      ready: idle,
      tick: idle,
      addCheckpoint: (_, { step }) => steps.push(step),
    };
    await runLoop(await createSimulation(endingAt(0.4)), recorder, { checkpointSeconds });
    return steps;
  };
  expect(await stepsSaved(undefined)).toEqual([20]);
  expect(await stepsSaved(0)).toEqual(expect.arrayContaining([7, 13, 20]));
});

test("a write that fails stops the run with its cause, and it resumes once that is mended", async () => {
  const out = scratch();
  // In blocks of 512 bytes: a snapshot fits, and a checkpoint with a long history does not.
  const script = 'trap "" XFSZ; ulimit -f 16; exec "$@"';
  const limited = start("sh", [
    "-c",
    script,
    "sh",
    process.execPath,
    CLI,
    "run",
    caseFile(eventful().text),
    "--backend",
    "cpu",
    "--out",
    out,
  ]);
  expect(expectExit(await limited.done, 1).stderr).toMatch(/Cannot write .*checkpoint.*EFBIG.*sixmoment resume/s);
  expect(checkpointsOf(out).length).toBeGreaterThan(0);
  await sixmoment("resume", out);
  expect(resultsOf(out)).toEqual(straight);
});

test("a folder that cannot be made stops the run with the cause", async () => {
  const { stderr } = await exits(1, ["run", "langmuir", "--backend", "cpu", "--out", join(caseFile(""), "run")]);
  expect(stderr).toContain("a part of the path is a file");
});
