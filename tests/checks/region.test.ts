import { expect, test } from "vitest";
import { amendCase } from "../../src/case/amend.js";
import { refuseOverlaps } from "../../src/case/overlaps.js";
import { runBytes, tooLarge } from "../../src/checks/capacity.js";
import { createSimulation, parseCase } from "../../src/index.js";
import { historyNames } from "../../src/run/simulation.js";
import { PLAIN } from "../support/cases.js";
import { caseFile, exits, sets } from "../support/cli.js";
import { warningsOf } from "../support/start.js";

// ω_p is √3, Δx is 1/32, and the region is the middle half.
const WHOLE = { "grid.cells": [32], "kinetic.particles_per_cell": 4 };
const INSIDE = { ...WHOLE, "kinetic.lower": [0.25], "kinetic.upper": [0.75], "kinetic.cells": [16] };
const caseWith = (...overrides) => parseCase(PLAIN, Object.assign({}, ...overrides));
const warned = (...overrides) => warningsOf(caseWith(...overrides)).join("\n");

const sheet = (rows, more) => ({
  "grid.cells": [16, rows],
  "grid.lower": [0, -6.4],
  "grid.upper": [6.4, 6.4],
  "grid.boundary": ["periodic", "conducting"],
  "fields.B": ["0.1*tanh(2*y)", 0, 0],
  "kinetic.lower": [1, -3.2],
  "kinetic.upper": [5, 3.2],
  "kinetic.cells": [20, 32],
  ...more,
});
const WIND = {
  "define.U": 0.1,
  "fields.light_speed": 10,
  "fluids.ion.velocity": ["U", 0, 0],
  "fluids.electron.velocity": ["U", 0, 0],
};
const PLANE = { "grid.cells": [32, 8], "grid.lower": [0, 0], "grid.upper": [1, 0.25] };
const ANISOTROPY = { "fluids.ion.closure": "isotropic", "fluids.ion.parallel_pressure": 0.002 };
const COLLIDING = { "grid.boundary": [["fixed", "conducting"]], "fluids.ion.velocity": [0.5, 0, 0] };

test("a box of particles gets none of the fluids' warnings, unless they run first", () => {
  const rough = { ...COLLIDING, "time.cfl": 3 };
  expect(warned(WHOLE, rough, { "kinetic.start": 0.1 })).toMatch(/above the stable one[^]*supersonic/);
  expect(warned(WHOLE, rough, { "grid.boundary": "conducting" })).toBe("");
  // The fluids still feed a coupled side, so their step must be stable.
  expect(warned(WHOLE, rough)).toMatch(/^The time step[^\n]*$/);
});

test.each([
  [{ ...WHOLE, "grid.upper": [64] }, /up to 3.46 skin depths.*about 0.58 wide/],
  [{ ...WHOLE, ...WIND, "kinetic.shape": "linear" }, /up to 9.88 Debye lengths wide. With the linear shape.*"cubic"/],
  [{ ...WHOLE, ...WIND, "fields.light_speed": 100 }, /up to 98.8 Debye lengths wide.*smoothing = 3/],
  [{ ...INSIDE, ...WIND }, /^A flow faster than the electrons' thermal speed enters the region at x = 0.25,/],
  [{ ...INSIDE, ...WIND, "define.U": -0.1 }, /enters the region at x = 0.75,/],
  [{ ...WHOLE, ...PLANE, "fluids.ion.momentum": [5, 0, 0] }, /Lorentz factor of up to 5.1.*Cherenkov/],
  [{ ...WHOLE, "fluids.ion.momentum": [1000, 0, 0] }, /Lorentz factor of up to 1000. Past 300/],
  [{ ...WHOLE, "kinetic.walls": "absorbing" }, /^kinetic.walls does nothing/],
  [{ ...WHOLE, "fluids.ion.kappa": 1.9 }, /^fluids.ion.kappa is 1.9. Below 2/],
  [{ "fluids.ion.kappa": 3 }, /^fluids.ion.kappa does nothing/],
  [ANISOTROPY, /^The isotropic closure of ion drops the anisotropy that fluids.ion.parallel_pressure gives. To/],
  [{ ...INSIDE, ...ANISOTROPY }, /drops the anisotropy.*Only the particles/],
  [
    { ...INSIDE, "fluids.ion.pressure_tensor": [1e-3, 1e-4, 0, 1e-3, 0, 1e-3] },
    /anisotropic closure of ion drops.*"tensor"/,
  ],
  [{ ...WHOLE, "fields.B": [20, 0, 0] }, /electron gyrate by up to 1.19 radians.*substeps = 3/],
  [{ ...WHOLE, "fields.B": [0, "80*(x > 0.9)", 0] }, /gyrate by up to 4.75 radians/],
  [{ ...WHOLE, "time.step": 100, "time.end": 100 }, /needs 3369 substeps/],
  [sheet(26), /sheet crosses the region's side at x = [15],.*along y/],
  [sheet(26, { "fields.B": ["0.1*tanh(2*y)", 0, 0.3] }), /sheet crosses/],
  [{ ...INSIDE, "grid.cells": [3] }, /No fluid cell lies wholly 4 .* along x/],
  [{ ...INSIDE, "fluids.ion.heating": "1e-3*(x > 0.7)" }, /^fluids.ion.heating is not 0 in the region/],
  [{ ...INSIDE, "fields.current": [0, 0, "1e-3*(t > 0.2)"] }, /^fields.current is not 0/],
  [{ ...INSIDE, collisions: [{ of: "ion", with: "electron", frequency: 0.1 }] }, /^collisions.frequency is not 0/],
  [
    { ...INSIDE, "define.on": 0, "fluids.ion.loss_rate": "on", events: [{ at: 0.1, set: { "define.on": 1 } }] },
    /^fluids.ion.loss_rate is not 0/,
  ],
  [{ ...INSIDE, "kinetic.start": 0.5 }, /^kinetic.start is not before the end/],
  [{ ...WHOLE, events: [{ at: 0.1, set: { "scheme.limiter": "mp5" } }] }, /^The event at t = 0.1\d* does nothing/],
])("%j is warned of", (overrides, message) => expect(warned(overrides)).toMatch(message));

test.each([
  WHOLE,
  INSIDE,
  { ...WHOLE, "fields.light_speed": 100 },
  { ...WHOLE, ...WIND },
  { ...WHOLE, ...WIND, "fields.light_speed": 100, "kinetic.smoothing": 3 },
  { ...WHOLE, ...WIND, "fields.light_speed": 1, "kinetic.shape": "linear" },
  { ...INSIDE, ...WIND, "define.U": 0.02 },
  { ...WHOLE, ...ANISOTROPY },
  { ...WHOLE, "fluids.ion.momentum": [5, 0, 0] },
  { ...WHOLE, ...PLANE, "fluids.ion.momentum": [0, 0, 5] },
  { ...WHOLE, "fluids.ion.kappa": 2, "fluids.electron.pressure": 10 },
  { "fluids.ion.kappa": 3, "tracers.a": { of: "ion", count: 1 } },
  sheet(48, { "grid.relative_width": [1, "1 + (y/2)^2"] }),
  sheet(26, { "kinetic.lower": [0, -3.2], "kinetic.upper": [6.4, 3.2] }),
  sheet(26, { "kinetic.lower": [1, 2], "kinetic.upper": [5, 6.4] }),
  { ...INSIDE, "fluids.ion.heating": "1e-3*(x > 0.75)" },
  { ...INSIDE, "fluids.ion.heating": "1e-3*(t < 0.1)", "kinetic.start": 0.1 },
  { ...INSIDE, "fluids.ion.creation": { rate: "0.1*(x < 0.2)", temperature: 1e-3, velocity: [0.01, 0, 0] } },
])("%j is not warned of", (overrides) => expect(warned(overrides)).toBe(""));

const MOVED = { "define.edge": 0.1, hold: [{ where: "x < edge" }] };

test.each([
  [{ body: [{ where: "x < 0.1" }, { where: "abs(x - 0.5) < 0.05" }] }, /^[^\n]*touches body 2 [^\n]*$/],
  [{ body: [{ where: "x < 0.25" }] }, /touches body 1 in the cell at x = 0.234/],
  [{ hold: [{ rate: "x > 0.7" }] }, /touches hold 1/],
  [{ hold: [{ where: "x < 0.1 + t" }] }, /touches hold 1 .* at t = 0.1/],
  [{ hold: [{ where: "abs(t - 100) < 0.05" }], "time.end": 107 }, /touches hold 1 .* at t = (99.9|100)/],
  [{ ...MOVED, events: [{ at: 0.2, set: { "define.edge": 0.5 } }] }, /touches hold 1 .* at t = 0.2/],
])("a region with %j is refused", (overrides, message) =>
  expect(createSimulation(caseWith(INSIDE, overrides))).rejects.toThrow(message),
);

test.each([
  { body: [{ where: "x < 0.21" }] },
  { hold: [{ rate: "exp(-(x/0.05)^2)" }] },
  { hold: [{ where: "t < 0.1" }], "kinetic.start": 0.1 },
  { ...MOVED, events: [{ at: 5, set: { "define.edge": 0.5 } }] },
])("a region with %j touches nothing", (overrides) =>
  expect(() => refuseOverlaps(caseWith(INSIDE, overrides))).not.toThrow(),
);

test("a change to a run under way may not move a hold into the region", () => {
  expect(amendCase(caseWith(INSIDE, MOVED), { "define.edge": 0.2 }, 2).events).toHaveLength(1);
  expect(() => amendCase(caseWith(INSIDE, MOVED), { "define.edge": 0.5 }, 2)).toThrow("touches hold 1");
});

test.each([
  [{ "kinetic.upper": ["b"] }, /the region of particles depends on this definition/],
  [{ "kinetic.start": "b/10" }, /the region of particles depends on this definition/],
  [{ "fields.light_speed": "b" }, /fields.light_speed depends/],
  [{ "fluids.ion.mass": "b" }, /mass depends/],
])("an event may not change %j", (overrides, message) => {
  const event = { "define.a": 0.75, "define.b": "a", events: [{ at: 0.1, set: { "define.a": 0.8 } }] };
  expect(() => caseWith(INSIDE, event, overrides)).toThrow(message);
});

test.each([
  [{ events: [{ at: 0.1, set: { "kinetic.seed": 2 } }] }, /kinetic.seed/],
  [{ "kinetic.particles_per_cell": 3 }, /is odd.*make it 4/],
  [{ "kinetic.particles_per_cell": "32" }, /whole number.*no quotes/],
  [{ "kinetic.upper": [2] }, /outside the grid/],
  [{ "kinetic.upper": [1] }, /one end only/],
  [{ "kinetic.cells": [8] }, /no core.*9 cells/],
  [{ "kinetic.substeps": 1001 }, /limit is 1000/],
  [{ "kinetic.smoothing": 0.5 }, /whole number/],
  [{ "kinetic.shape": "quadratic" }, /kinetic.shape.*cubic/],
  [{ "fluids.ion.number_density": 0 }, /must be positive/],
])("%j is refused", (overrides, message) => expect(() => caseWith(INSIDE, overrides)).toThrow(message));

const ALONE = "[kinetic]\n";

test.each([
  ["velocity = [0.6, 0.8, 0]", ALONE, /velocity: reaches the speed of light, 1, in cell \(0\).*or give momentum/],
  ['velocity = ["1.1*x", 0, 0]', "[kinetic]\ncells = [12]\n", /velocity: (reaches|is not under) the speed of light/],
  ['velocity = ["1.05*x", 0, 0]', ALONE, /velocity: is not under the speed of light at x = 0.9/],
  ["kappa = 1.5", ALONE, /kappa: is 1.5; make it above 1.5/],
  ["momentum = [3, 0, 0]", "", /momentum: is for a box of particles alone/],
  ["momentum = [3, 0, 0]", "[kinetic]\nstart = 0.1\n", /momentum: is for a box of particles alone/],
  ["momentum = [3, 0, 0]", "[kinetic]\nlower = [0.2]\nupper = [0.8]\ncells = [12]\n", /momentum: is for a box/],
])("%s with %j is refused at its line", async (line, kinetic, message) => {
  const text = `${PLAIN.replace("[fluids.ion]\n", `[fluids.ion]\n${line}\n`)}${kinetic}`;
  const refusal = await (async () => createSimulation(parseCase(text, {}, "a.toml")))().catch((error) => error.message);
  expect(refusal).toMatch(/^a.toml:14: fluids.ion.\w+: [^\n]*$/);
  expect(refusal).toMatch(message);
});

test("the region's corners and start may have units", () => {
  const { region, timeStep } = caseWith(INSIDE, {
    units: { length: 1e5, speed: 5e4, number_density: 5e6 },
    "kinetic.lower": ["20*km"],
    "kinetic.upper": ["70*km"],
    "kinetic.start": "0.4*second",
  });
  expect([...region.grid.lower, ...region.grid.upper]).toEqual([expect.closeTo(0.2), expect.closeTo(0.7)]);
  expect(region.startStep).toBe(Math.ceil(0.2 / timeStep));
});

test("the user's own names come before the region's columns", () => {
  const own = {
    "define.region_field_energy": 2,
    "define.kinetic": 1,
    "history.ion_particles": { mean: "region_field_energy*kinetic" },
  };
  expect(historyNames(caseWith(own)).filter((name) => /particle|region/.test(name))).toEqual(["ion_particles"]);
  const names = historyNames(caseWith(INSIDE, own));
  expect(names).toEqual(expect.arrayContaining(["ion_particles", "ion_particles_", "region_field_energy"]));
  expect(new Set(names).size).toBe(names.length);
});

test.each([
  ["gpu", 1, { "kinetic.particles_per_cell": 2 ** 30 }, "kinetic.particles_per_cell"],
  ["cpu", 3, { "kinetic.particles_per_cell": 1e7 }, "kinetic.particles_per_cell"],
  ["cpu", 1, { "kinetic.cells": [1e8] }, "kinetic.cells"],
  ["gpu", 64, { "kinetic.cells": [1e5] }, "kinetic.cells"],
])("on the %s with %i ranks, what is offered for %j fits", (backend, ranks, overrides, key) => {
  const problem = tooLarge(caseWith(INSIDE, overrides), backend, 1e9, ranks);
  expect(problem.key).toBe(key);
  const offer = JSON.parse(/; ([^;]+) would fit/.exec(problem.message)[1]);
  const bytes = runBytes(caseWith(INSIDE, overrides, { [key]: offer }), backend, ranks);
  expect(bytes).toBeGreaterThan(0.7e9);
  expect(bytes).toBeLessThan(1e9);
});

test("the library refuses too many particles before it loads any", () =>
  expect(createSimulation(caseWith(WHOLE, { "kinetic.particles_per_cell": 1e9 }))).rejects.toThrow(
    /kinetic.particles_per_cell: gives 6.4e10 particles.*; \d*[02468] would fit/,
  ));

test("check gives the region's figures", async () => {
  const overrides = { ...INSIDE, "kinetic.cells": [40], "kinetic.start": 0.1, "time.step": 0.02 };
  const { stdout } = await exits(0, ["check", caseFile(PLAIN), ...sets(overrides)]);
  // h = 0.0125, so δ ≤ 0.95 h. The electrons have λ_D = √0.001 and d = √0.5.
  expect(stdout).toMatch(/Particles +320,[^]*estimated from the state at t = 0[^]*electron +0.395 +0.0177 +0.002\n/);
  expect(stdout).toContain("2 substeps of δ = 0.01,");
});
