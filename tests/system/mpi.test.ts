import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { stirredCase } from "../../harness/validation/twin.js";
import { readExport } from "../../src/node/index.js";
import { encodedPositions, eventful, PLAIN } from "../support/cases.js";
import {
  caseFile,
  checkpointsOf,
  CLI,
  exits,
  expectExit,
  scratch,
  sixmoment,
  start,
  textOf,
  until,
} from "../support/cli.js";
import { DIFFERENCED } from "../support/frames.js";
import { device, withGpu } from "../support/gpu.js";
import { env, expectAsOneProcess } from "../support/mpi.js";
import { needing } from "../support/needs.js";
import { expectReadByOthers, withPython } from "../support/python.js";
import { ran } from "../support/run.js";

const LAUNCHERS = [
  ["Open MPI", "mpirun.openmpi", "openmpi-bin"],
  ["MPICH", "mpirun.mpich", "mpich"],
];

// What clusters use. MPICH does here too, but Debian's Open MPI must be told.
const OVER_UCX = { OMPI_MCA_pml: "ucx", OMPI_MCA_pml_ucx_tls: "any", OMPI_MCA_pml_ucx_devices: "any" };
const FULL_HEAP = { NODE_OPTIONS: `--import=${new URL("../support/full-heap.js", import.meta.url)}` };

const short = (cells, boundary, overrides) =>
  eventful(cells, { "grid.boundary": boundary, "time.end": 1.51, ...overrides });

for (const [turn, [library, launcher, packages]] of LAUNCHERS.entries()) {
  const launch = (ranks, args, more) =>
    start(launcher, ["-n", String(ranks), process.execPath, CLI, ...args], { env: { ...env, ...more } });
  const mpi = async (status, ranks, ...args) => expectExit(await launch(ranks, [...args, "--mpi"]).done, status);

  needing(
    spawnSync(launcher, ["--version"]).status === 0,
    library,
    packages,
  )(library, () => {
    withGpu("gives the bits of one process", () => {
      // A grid's shape does not bear on the library, so each library takes one case of each dimension.
      test.each(
        [
          [2, [41], "periodic", "march"],
          [3, [41], "conducting", "tile"],
          [3, [9, 11], "periodic", "march"],
          [2, [9, 11], ["fixed", "conducting"], "direct"],
          [3, [5, 4, 7], ["periodic", "open", "conducting"], "march"],
          [2, [5, 4, 7], "periodic", "march"],
        ].filter((_, n) => n % 2 === turn),
      )("on %d ranks, with %j cells, %j ends and the %s kernel", async (ranks, cells, boundary, kernel) => {
        const [out, setup] = [scratch(), short(cells, boundary, cells.length === 3 ? { events: [] } : {})];
        const { stdout, stderr } = await mpi(0, ranks, "run", caseFile(setup.text), "--out", out, "--kernel", kernel);
        expect([stdout.match(/Finished/g), stderr.match(/may be sharing/g)]).toEqual([
          ["Finished"],
          ["may be sharing"],
        ]);
        await expectAsOneProcess(out, { device, kernel });
      });

      test("with several slabs a rank, stopped on 3 ranks, and resumed on 2 and then on one process", async () => {
        const out = scratch();
        await mpi(
          0,
          3,
          "run",
          caseFile(short([60], "periodic", { "time.end": 0.61 }).text),
          "--out",
          out,
          "--max-binding",
          "0.001",
        );
        await mpi(0, 2, "resume", out, "--set", "time.end=1.4");
        await sixmoment("resume", out, "--set", "time.end=2");
        await expectAsOneProcess(out, { device });
      });

      test.each([
        ["and ends cleanly", OVER_UCX],
        ["when the C heap cannot grow", { ...OVER_UCX, ...FULL_HEAP }],
      ])("over UCX, %s", async (_, more) => {
        const out = scratch();
        expectExit(
          await launch(2, ["run", caseFile(short([41], "periodic").text), "--out", out, "--mpi"], more).done,
          0,
        );
        await expectAsOneProcess(out, { device });
      });
    });

    describe("on the CPU, on 3 ranks", () => {
      const CPU = ["--backend", "cpu"];

      test.each([["periodic"], [["periodic", "conducting"]]])(
        "derivatives of the state cross the seams, with %j ends",
        async (boundary) => {
          const out = scratch();
          await mpi(
            0,
            3,
            "run",
            caseFile(stirredCase([7, 6], { ...DIFFERENCED, "grid.boundary": boundary }).text),
            "--out",
            out,
            ...CPU,
          );
          await expectAsOneProcess(out, {});
        },
      );

      test("a start from data, and a probe that crosses the seams, are those of one process through a resume", async () => {
        const [out, from] = [scratch(), await ran(short([5, 4], "periodic", { "time.end": 0.1 }))];
        const more = { initial: { from }, "probes.ship": { at: { x: 0.4, y: "3*t" }, every: 0.05 } };
        await mpi(
          0,
          3,
          "run",
          caseFile(short([6, 9], "periodic", { ...more, "time.end": 0.61 }).text),
          "--out",
          out,
          ...CPU,
        );
        await mpi(0, 2, "resume", out, "--set", "time.end=1.51");
        await expectAsOneProcess(out, {});
        expect(textOf(out, "probes/ship.csv")).toBe(
          textOf(await ran(short([6, 9], "periodic", more)), "probes/ship.csv"),
        );
      });
    });

    withPython("VTK's reader", () => {
      test.each([
        [1, 5, 2],
        [2, 15, 1],
        [3, 60, 2],
      ])("opens the pieces of a %d-D grid as one", async (dimensions, cells, ranks) => {
        const out = scratch();
        const finer = dimensions === 3 ? ["--set", "grid.cells=[5,3,4]", "--set", "grid.upper=[6,3,12]"] : [];
        await mpi(
          0,
          ranks,
          "run",
          caseFile(encodedPositions(dimensions).text),
          "--out",
          out,
          "--backend",
          "cpu",
          ...finer,
        );
        expectReadByOthers("vtk", join(out, `snapshots/frame-000001.${ranks > 1 ? "pvti" : "vti"}`), cells);
        const to = scratch("state.csv");
        await sixmoment("export", out, "--format", "csv", "--to", to);
        expect((await readExport(to)).columns.get("Bz")).toHaveLength(cells);
      });
    });

    describe("faults", () => {
      const CPU = ["--backend", "cpu"];
      const once = (text, pattern) => expect(text.match(new RegExp(pattern, "g")), text).toHaveLength(1);

      test("several ranks without --mpi are refused", async () => {
        const out = scratch();
        once(expectExit(await launch(2, ["run", caseFile(PLAIN), "--out", out]).done, 2).stderr, "Add --mpi");
        expect(existsSync(out)).toBe(false);
      });

      test.each([
        [2, "grid.cells=[5]", "3 ranks are too many"],
        [2, "fluids.ion.pressure=0.8-x", "must be positive"],
        [2, "fluids.ion.loss_rate=99*(x > 0.9)", "too fast for the step"],
        [1, "time={end=100,cfl=3}", "The run went bad"],
      ])("all ranks end with status %d and one message, for %s", async (status, override, message) => {
        once(
          (await mpi(status, 3, "run", caseFile(PLAIN), "--out", scratch(), ...CPU, "--set", override)).stderr,
          message,
        );
      });

      test("when one rank is killed all end, and the run resumes from its last whole checkpoint", async () => {
        const out = scratch();
        const { done } = launch(3, [
          "run",
          caseFile(short([30], "periodic", { "time.end": 1000 }).text),
          "--out",
          out,
          ...CPU,
          "--mpi",
        ]);
        await until(() => existsSync(out) && checkpointsOf(out).some((name) => Number(/\d+/.exec(name)[0]) >= 75));
        // The lock names the first rank.
        process.kill(
          Number(
            readdirSync(out)
              .find((name) => name.startsWith(".lock"))
              .split(".")[2],
          ),
          "SIGKILL",
        );
        expect((await done).status).not.toBe(0);

        const newest = checkpointsOf(out).at(-1);
        rmSync(join(out, newest));
        await mpi(0, 2, "resume", out, "--set", `time.end=${0.02 * Number(/\d+/.exec(newest)[0]) + 0.51}`);
        await expectAsOneProcess(out, {});
      });

      test("when one rank cannot write, all end with its message", async () => {
        const limited = ["sh", "-c", 'trap "" XFSZ; ulimit -f 16384; exec "$@"', "sh"];
        const rank = [
          process.execPath,
          CLI,
          "run",
          caseFile(PLAIN),
          "--out",
          scratch(),
          ...CPU,
          "--mpi",
          "--set",
          "grid.cells=[120000]",
          "--set",
          "time.end=1e-5",
        ];
        const { status, stderr } = await start(launcher, ["-n", "1", ...rank, ":", "-n", "1", ...limited, ...rank], {
          env,
        }).done;
        expect([status > 0, stderr]).toEqual([true, expect.stringMatching(/Rank 1: Cannot write .*EFBIG/)]);
      });
    });
  });
}

test("with no MPI library, --mpi gets one clear message", async () => {
  const { stderr } = await exits(2, ["run", "gem", "--mpi", "--out", scratch()], {
    env: { SIXMOMENT_MPI_LIBRARY: "/no/such/libmpi.so" },
  });
  expect(stderr).toMatch(/^--mpi needs an MPI library[^\n]*\n$/);
});
