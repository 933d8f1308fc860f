import { expect, test } from "vitest";
import { createSimulation, parseCase } from "../../src/index.js";
import { PLAIN } from "../support/cases.js";
import { largest, total } from "../support/frames.js";

const boxOf = (cells, boundary, overrides) =>
  parseCase(PLAIN, {
    "grid.cells": cells,
    "grid.lower": cells.map(() => 0),
    "grid.upper": cells.map(() => 1),
    "grid.boundary": boundary,
    "fluids.electron.pressure": 0.05,
    "kinetic.particles_per_cell": 4,
    ...overrides,
  });
const INSIDE = { "kinetic.lower": [0.2], "kinetic.upper": [0.8], "kinetic.cells": [18] };

const BOXES = [
  [[8], ["conducting"]],
  [
    [5, 4],
    ["periodic", "conducting"],
  ],
  [
    [3, 4, 3],
    ["conducting", "periodic", "conducting"],
  ],
];

const SETTINGS = [
  ...[0, 1, 2].map((smoothing) => ({ smoothing })),
  { shape: "linear", walls: "absorbing" },
  { shape: "cubic", smoothing: 0 },
  { shape: "cubic" },
  { shape: "cubic", walls: "absorbing" },
];

test.each(BOXES.flatMap((box) => SETTINGS.map((kinetic) => [...box, kinetic])))(
  "%j cells with %j ends and %j keep Gauss's law to rounding",
  async (cells, boundary, kinetic) => {
    using simulation = await createSimulation(
      boxOf(cells, boundary, { kinetic: { particles_per_cell: 4, ...kinetic } }),
    );
    const row = await simulation.history(6 * simulation.setup.timeStep);
    expect(row.electric_energy).toBeGreaterThan(1e-7);
    expect(row.region_gauss_error).toBeLessThan(1e-11);
  },
);

/** A restart point as a checkpoint would give it back. */
async function stored(simulation) {
  const { state, progress, sections } = await simulation.restartPoint();
  const [blocks, saved] = [[], []];
  for await (const block of state.blocks) blocks.push(structuredClone(block));
  for await (const { tag, parts } of sections) saved.push({ tag, bytes: Buffer.concat(parts) });
  const read = (wanted) => saved.filter(({ tag }) => tag === wanted).map(({ bytes }) => bytes);
  return { ...progress, read: () => blocks, sections: { precision: "f64", read } };
}

test.each([
  ["a box of particles", {}, 4],
  ["a box of cubic particles", { "kinetic.shape": "cubic" }, 4],
  ["a region of cubic particles", { ...INSIDE, "kinetic.shape": "cubic" }, 4],
  ["a region, before its start", { ...INSIDE, "kinetic.start": 0.06 }, 2],
  ["a region, at its start", { ...INSIDE, "kinetic.start": 0.06 }, 3],
  ["a region, after its start", { ...INSIDE, "kinetic.start": 0.06 }, 5],
])("%s resumes to the same bits", async (_, overrides, step) => {
  const setup = boxOf([30], "periodic", { "time.step": 0.02, ...overrides });
  using whole = await createSimulation(setup);
  using first = await createSimulation(setup);
  await first.advanceTo(0.02 * step);
  using resumed = await createSimulation(setup, { restart: await stored(first) });
  const row = await whole.history(0.14);
  expect(row.electron_particles).toBeGreaterThan(0);
  expect(await resumed.history(0.14)).toEqual(row);
  expect((await stored(resumed)).read()).toEqual((await stored(whole)).read());
});

test.each(["isotropic", "anisotropic", "tensor"])(
  "a uniform %s fluid comes back from its particles",
  async (closure) => {
    const overrides = {
      "fluids.electron.closure": closure,
      // The fluids take u as it stands, half a substep behind, so only a flow along B comes back to rounding.
      "fluids.electron.velocity": [0.1, 0, 0],
      "kinetic.particles_per_cell": 512,
    };
    using simulation = await createSimulation(boxOf([20], "periodic", { ...INSIDE, ...overrides }));
    const frame = await simulation.frame();
    const inCore = (name) => frame.field(name).slice(7, 13);
    const error = (name, value) => largest(inCore(name).map((found) => found / value - 1));
    expect(Math.max(error("electron_ux", 0.1), error("Bx", 0.1))).toBeLessThan(1e-10);
    expect(error("electron_n", 1)).toBeLessThan(6e-3);
    // These are the particles' own values, with their noise: about 2% in the mean of 1,500 pairs.
    expect(error("electron_p", 0.05)).toBeGreaterThan(1e-4);
    expect(Math.abs(total(inCore("electron_p")) / 6 / 0.05 - 1)).toBeLessThan(0.05);
  },
);

test("where no side is coupled, outputs at t = 0 have the flow that was loaded, in any field", async () => {
  const overrides = {
    "fluids.electron.velocity": [0.1, -0.2, 0],
    "fields.E": [0.02, 0.01, 0],
    "kinetic.shape": "linear",
  };
  using simulation = await createSimulation(boxOf([20], "periodic", overrides));
  const frame = await simulation.frame();
  expect(largest(frame.field("abs(electron_ux - 0.1) + abs(electron_uy + 0.2)"))).toBeLessThan(1e-14);
});

test.each([
  [{}, "linear", 1],
  [{ "fluids.ion.velocity": [0, 0.5, 0] }, "linear", 1],
  [{ "fluids.ion.velocity": [0.03, 0, 0] }, "linear", 1],
  [{ "fluids.ion.velocity": [0.033, 0, 0] }, "cubic", 2],
  [{ ...INSIDE, "fluids.ion.velocity": ["-0.1*(x > 0.9)", 0, 0] }, "cubic", 2],
  [{ "fluids.ion.velocity": [0.1, 0, 0], "kinetic.shape": "linear" }, "linear", 1],
  [{ "kinetic.shape": "cubic", "kinetic.smoothing": 0 }, "cubic", 0],
])("with %j the shape is %s, with %i passes", async (overrides, shape, smoothing) => {
  // The electrons' thermal speed is 0.316.
  using simulation = await createSimulation(boxOf([20], "periodic", overrides));
  expect(simulation.region.running.setting.mesh).toMatchObject({ shape, smoothing });
});

test("a run that began as linear stays so, and warns once a flow fills it", async () => {
  const warnings = [];
  const overrides = { "fluids.electron.pressure": 1e-5, "fields.E": [0.01, 0, 0], "kinetic.particles_per_cell": 64 };
  const warned = async (more) => {
    using simulation = await createSimulation(boxOf([20], "periodic", { ...overrides, ...more }), {
      onWarning: (warning) => warnings.push(warning),
    });
    for (const time of [0, 0.4, 0.8]) await simulation.history(time);
    return [simulation.region.shape, ...warnings.splice(0)];
  };
  expect(await warned()).toEqual(["linear", expect.stringMatching(/^By t = 0.4\d* the plasma flows.*"cubic"/)]);
  expect(await warned({ "fields.E": [0, 0, 0] })).toEqual(["linear"]);
});

test.each(["linear", "cubic"])("with the %s shape, a warm plasma between walls keeps its energy", async (shape) => {
  const overrides = { "kinetic.shape": shape, "kinetic.particles_per_cell": 32, "fluids.electron.pressure": 1e-3 };
  using simulation = await createSimulation(boxOf([4, 3], "conducting", overrides));
  const [first, last] = [await simulation.history(), await simulation.history(300 * simulation.setup.timeStep)];
  expect(Math.abs(last.total_energy - first.total_energy) / first.electron_particle_energy).toBeLessThan(2e-3);
});
