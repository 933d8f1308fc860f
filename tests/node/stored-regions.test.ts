// What earlier formats stored, and what a case's text must keep.
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createSimulation, parseCase } from "../../src/index.js";
import { resumeRun } from "../../src/node/folder/resume.js";
import { openRun, runCase } from "../../src/node/index.js";
import { PLAIN } from "../support/cases.js";
import { recordOf, scratch, textOf } from "../support/cli.js";
import { total } from "../support/frames.js";

const resume = (out, end) =>
  resumeRun(out, { out, overrides: { "time.end": end }, chooseDevice: async () => undefined });

function copyOf(fixture) {
  const out = scratch();
  cpSync(join("tests/fixtures", fixture), out, { recursive: true });
  return out;
}

test("a stored run of format 2 opens, and goes on as the release that wrote it did", async () => {
  const out = copyOf("format-2");
  const stored = await openRun(out);
  expect(total((await stored.region().snapshot()).field("ion_n")) * 1.5).toBeCloseTo(6, 10);
  expect(total((await stored.particles("ion")).get("weight"))).toBeCloseTo(6, 10);
  await resume(out, 0.6);
  const run = await openRun(out);
  expect([run.record.shape, run.case.region.shape]).toEqual(["linear", "linear"]);
  // From the release 6e03e02, resumed to the same time.
  const wanted = [
    0.24136565308657223, 0.2690181623790085, 2.7842347216627186, 2.7634445694200487, 3.2156357053008318,
    3.22072014875813, 5.875058395223109, 5.825382707565596,
  ];
  expect([...(await run.particles("electron")).get("x")]).toEqual(wanted.map((x) => expect.closeTo(x, 10)));
  for (const time of [0, 0.6]) expect((await run.snapshot(time)).field("ion_pxx").every((p) => p > 0)).toBe(true);
  // That release saved velocities half a substep late, which an openPMD export must still say.
  expect([await run.velocitiesLag(0), await run.velocitiesLag(0.6)]).toEqual([true, false]);
});

test("what had yet to start in format 2 starts as it would have: as linear, and with one seed", async () => {
  const out = copyOf("format-2-late");
  for (const end of [0.4, 0.5]) await resume(out, end);
  const run = await openRun(out);
  expect(run.record.shape).toBe("linear");
  expect(await run.particles("a")).toEqual(await run.particles("b"));
});

test("a run whose bare [kinetic] format 2 left out goes on with its particles", async () => {
  const out = copyOf("format-2-bare");
  expect(textOf(out, "case.toml")).not.toContain("kinetic");
  await resume(out, 0.4);
  const history = await (await openRun(out)).history();
  expect([...history.get("ion_particles")]).toEqual([64, 64, 64, 64, 64]);
});

test("a stored run of format 3 opens, and resumes as a straight run goes", async () => {
  const [out, straight] = [copyOf("format-3"), scratch()];
  await resume(out, 0.4);
  await runCase(parseCase(textOf(out, "case.toml")), { out: straight });
  expect(recordOf(out).shape).toBe("cubic");
  const [got, wanted] = await Promise.all([out, straight].map(async (at) => (await openRun(at)).particles("electron")));
  expect([...got.get("vx")]).toEqual([...wanted.get("vx")].map((v) => expect.closeTo(v, 5)));
});

test.each([
  [
    `${PLAIN}[kinetic]\n`,
    (text) => text.replace(/\[kinetic\]\n(.+\n)+/, ""),
    /kinetic: is missing, and the checkpoint/,
  ],
  [PLAIN, (text) => `${text}[kinetic]\n`, /kinetic: is given, and the checkpoint/],
])("%#: a checkpoint whose parts are not the case's is refused, and nothing is lost", async (text, edit, message) => {
  const out = scratch();
  await runCase(parseCase(text), { out });
  const written = textOf(out, "case.toml");
  writeFileSync(join(out, "case.toml"), edit(written));
  await expect(resume(out, 0.6)).rejects.toThrow(message);
  writeFileSync(join(out, "case.toml"), written);
  expect((await resume(out, 0.6)).status).toBe("finished");
});

const TABLES = [
  ["[kinetic]", "[kinetic]\nseed = 3", "[kinetic]\nshape = 'cubic'\nwalls = 'absorbing'"],
  ...["scheme", "cleaning", "output", "define", "history", "probes", "controls", "distributions"].map((name) => [
    `[${name}]`,
  ]),
  ["[lesson]", "[lesson.view]", "[lesson]\nquestion = 'Why?'\n[lesson.view]"],
  ["[tracers]", "[tracers.a]\nof = 'ion'\ncount = 2\n[tracers.b]\nof = 'ion'\ncount = 2"],
];

test("every case comes back from its saved text the same", () =>
  fc.assert(
    fc.property(fc.tuple(...TABLES.map((forms) => fc.constantFrom("", ...forms))), (tables) => {
      const setup = parseCase(`${PLAIN}${tables.join("\n")}`);
      expect({ ...parseCase(setup.text), document: null }).toEqual({ ...setup, document: null });
    }),
  ));

test("sets of tracers with no seed of their own are drawn apart, and keep their draws in the saved text", async () => {
  const set = { count: 50, mass: 1, charge: 1, temperature: 1e-3 };
  const setup = parseCase(PLAIN, { tracers: { a: set, b: set, c: { ...set, seed: 2 } } });
  expect(setup.tracers.map(({ seed }) => seed)).toEqual([1, 3, 2]);
  expect(parseCase(setup.text.replace(/\[tracers.a\]\n(.+\n)+/, "")).tracers.map(({ seed }) => seed)).toEqual([3, 2]);
  using simulation = await createSimulation(setup);
  const [a, b] = [await simulation.particles("a"), await simulation.particles("b")];
  for (const column of ["x", "vx"])
    expect(a.get(column).filter((value) => b.get(column).includes(value))).toHaveLength(0);
});
