// Tracers on the CPU, against the theory of single particles.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { boundsOf } from "../../src/formula/bounds.js";
import { parseFormula } from "../../src/formula/parse.js";
import { pointwise } from "../../src/formula/pointwise.js";
import { linkProgram } from "../../src/formula/program.js";
import { createSimulation, parseCase } from "../../src/index.js";
import { traced } from "../support/tracers.js";

/** A plasma that is held still, so that its fields are those of the formulas. */
const STILL = `[grid]
cells = [8, 6]
lower = [0, 0]
upper = [4, 3.3]
boundary = "periodic"
[fields]
light_speed = 1.7
[fluids.ion]
mass = 1.3
charge = 0.9
number_density = "2 + x"
velocity = [0.1, 0, -0.2]
temperature = 0.013
[fluids.electron]
mass = 1
charge = -0.9
number_density = "2 + x"
temperature = 0.01
[[hold]]
where = 1
[time]
step = 0.1
end = 3
`;
const ONE = { count: 1, mass: 1.3, charge: 0.9, at: { x: 1.1, y: 0.7 } };

async function flown(overrides, time) {
  using simulation = await createSimulation(parseCase(STILL, overrides));
  const columns = await simulation.particles("a", time);
  const first = Object.fromEntries([...columns].map(([name, values]) => [name, values[0]]));
  return { ...first, columns, row: await simulation.history(time) };
}
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

describe("one tracer", () => {
  test.each([0.9, 90])("of charge %d turns at qB/γm, and keeps its speed", async (charge) => {
    const { vx, vy } = await flown(
      { "fields.B": [0, 0, 0.5], "tracers.a": { ...ONE, charge, velocity: [1, 0, 0] } },
      0.25,
    );
    const angle = (0.25 * charge * 0.5 * Math.sqrt(1 - 1 / 1.7 ** 2)) / 1.3;
    // Boris's scheme lags by the angle times θ²/12, for a turn of θ in a substep.
    const lag = Math.abs(
      Math.atan2(-vy * Math.cos(angle) - vx * Math.sin(angle), vx * Math.cos(angle) - vy * Math.sin(angle)),
    );
    expect(lag).toBeLessThan((angle * Math.min(0.3, 0.4 * angle) ** 2) / 12);
    expect(Math.hypot(vx, vy)).toBeCloseTo(1, 12);
  });

  test("drifts at E×B/B², round periodic ends and along the axis that the grid lacks", async () => {
    const fields = {
      "fields.B": [0, 2, 0],
      "fields.E": [0.1, 0, -0.2],
      "grid.relative_width": ["1 + x", 1],
      "time.step": 0.05,
    };
    const { x, y, z } = await flown(
      { ...fields, "tracers.a": { ...ONE, at: { x: 3.9, y: 0.7 }, velocity: [0.1, 0, 0.05] } },
      3.33,
    );
    expect([x, y, z]).toEqual([3.9 + 0.333 - 4, 0.7, 0.05 * 3.33].map((wanted) => expect.closeTo(wanted, 5)));
  });

  test("gains nothing along B from an E that is across B at every centre", async () => {
    const [B, E] = [
      ["cos(pi*x/2)", "sin(pi*x/2)", 0],
      ["-sin(pi*x/2)*(1 + x)", "cos(pi*x/2)*(1 + x)", 0],
    ];
    const { vx, vy } = await flown({ "fields.B": B, "fields.E": E, "tracers.a": { ...ONE, charge: 1e-6 } }, 0.1);
    const shares = [0.75, 1.25].map((x, n) => [x, n === 0 ? 0.3 : 0.7]);
    const [Bx, By] = [Math.cos, Math.sin].map((f) =>
      shares.reduce((sum, [x, share]) => sum + share * f((Math.PI * x) / 2), 0),
    );
    expect(Math.abs(vx * Bx + vy * By) / Math.hypot(vx, vy)).toBeLessThan(1e-6);
  });

  test.each([
    ["is mirrored at a wall", { "grid.boundary": "conducting" }, [-1, 0, 0], { fate: 0, x: 0.4, vx: 1, until: 1.5 }],
    ["ends on an open end", { "grid.boundary": "open" }, [0, -0.9, 0], { fate: 4, y: 0, until: 0.8 }],
    [
      "ends on a fixed end",
      { "grid.boundary": "fixed", "tracers.a.at.x": 3.55 },
      [1, 0, 0],
      { fate: 3, x: 4, until: 0.5 },
    ],
    ["ends in a body", { body: [{ where: "x > 2.05" }] }, [1, 0, 0], { fate: 1, x: 2.1, until: 1 }],
    ["is lost in too strong a field", { "fields.background": [0, 0, 1e6] }, [1, 0, 0], { fate: 8, x: 1.1, until: 0.1 }],
  ])("%s", async (_, overrides, velocity, wanted) => {
    const found = await flown({ "tracers.a": { ...ONE, velocity }, ...overrides }, 1.5);
    for (const [name, value] of Object.entries(wanted)) expect(found[name], name).toBeCloseTo(value, 10);
    const { a_particles, a_absorbed, a_escaped } = found.row;
    expect([a_particles, a_absorbed, a_escaped]).toEqual(
      [wanted.fate === 0, wanted.fate === 1, [3, 4].includes(wanted.fate)].map(Number),
    );
  });
});

describe("a set", () => {
  test("that is drawn from a fluid has its number, flow and temperature", async () => {
    const { columns } = await flown({ "tracers.a": { of: "ion", count: 20000, where: "x < 2" } }, 0);
    const average = (valueOf) =>
      mean(columns.get("weight").map((weight, n) => weight * valueOf(n))) / mean(columns.get("weight"));
    expect((20000 * mean(columns.get("weight"))) / (6 * 3.3)).toBeCloseTo(1, 2);
    expect(average((n) => columns.get("vz")[n])).toBeCloseTo(-0.2, 2);
    expect((1.3 * average((n) => columns.get("vy")[n] ** 2)) / 0.013).toBeCloseTo(1, 1);
  });

  test("fills two tiny discs far apart evenly, by their areas", async () => {
    const where = "sqrt((x - 1)^2 + (y - 1)^2) < 1e-5 or (x - 3)^2 + (y - 2)^2 < 3e-10";
    const { columns } = await flown({ "tracers.a": { of: "ion", count: 2000, where } }, 0);
    const radii = [...columns.get("x")].map((x, n) => Math.hypot(x - 1, columns.get("y")[n] - 1));
    expect(radii.filter((r) => r < 1e-5).length / 2000).toBeCloseTo(1 / 4, 1.7);
    expect(radii.filter((r) => r < 0.5e-5).length / 2000).toBeCloseTo(1 / 16, 1.7);
  });

  test.each([{}, { kinetic: { particles_per_cell: 4 } }])("changes nothing of the run, with %o", async (overrides) => {
    const lastOf = async (setup) => (await (await createSimulation(setup)).frame(0.52)).block.values;
    const bare = traced([8, 6], "periodic", { ...overrides, tracers: {}, distributions: {} });
    expect(await lastOf(traced([8, 6], "periodic", overrides))).toEqual(await lastOf(bare));
  });

  test("feels the fields of a region that fills the box", async () => {
    // A cold plasma whose electrons are set going oscillates at ω_p; a tracer like them moves as they do.
    const cold = { number_density: 1, temperature: 1e-12 };
    const fluids = {
      ion: { ...cold, mass: 1e9, charge: 1 },
      electron: { ...cold, mass: 2.89, charge: -1, velocity: [1e-3, 0, 0] },
    };
    const grid = { cells: [8], lower: [0], upper: [4], boundary: "periodic" };
    const overrides = {
      grid,
      fluids,
      hold: [],
      kinetic: { particles_per_cell: 2, shape: "linear" },
      "time.step": 0.02,
    };
    const { vx } = await flown({ ...overrides, "tracers.a": { of: "electron", count: 1 } }, 2);
    expect(vx / 1e-3).toBeCloseTo(Math.cos(2), 3);
  });

  test("leaves the name of a column to the user", async () => {
    const { row } = await flown({ "tracers.a": ONE, "history.a_particles": { max: 7 } }, 0);
    expect([row.a_particles, row.a_particles_]).toEqual([7, 1]);
  });
});

test.each([
  [{ count: 4_000_001 }, /tracers.a.count.*4000000 tracers in all/],
  [{ where: "x^2 + y^2 < 0 or x > 5" }, /tracers.a.where.*holds nowhere/],
  [{ where: "sin(x)^2 + cos(x)^2 > 2" }, /tracers.a.where.*holds nowhere/],
  [{ where: "x == 1.2345" }, /tracers.a.where.*give one point/],
  [{ where: "ion_rho > 1" }, /tracers.a.where.*x, y and z alone/],
  [{ at: { x: 1 } }, /tracers.a.at.y.*is missing/],
  [{ velocity: ["x", 0, 0], start: 2 }, /tracers.a.velocity.*keep it under c/],
  [{ temperature: "1 - x" }, /tracers.a.temperature.*make it 0 or more/],
  [{ of: "ion" }, /is given with of/],
  [{ orbits: 11 }, /tracers.a.orbits.*more than the 10/],
  [{ count: 1e6, orbits: 1e6 }, /tracers.a.orbits.*from 0 to 10000/],
])("tracers with %o are refused before the run", async (keys, message) => {
  const start = async () =>
    createSimulation(parseCase(STILL, { "tracers.a": { count: 10, mass: 1, charge: 1, ...keys } }));
  await expect(start()).rejects.toThrow(message);
});

test("a formula's bounds over a box hold its value at every point in it", () => {
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("x", "y", "0", "2", "0.5", "(-1)"),
      fc
        .tuple(tie("formula"), fc.constantFrom("+", "-", "*", "/", "^", "<", ">=", "==", "and", "or"), tie("formula"))
        .map((words) => `(${words.join(" ")})`),
      fc
        .tuple(fc.constantFrom("abs", "sqrt", "sech", "sin", "log", "acos", "floor", "not "), tie("formula"))
        .map(([name, of]) => `(${name}(${of}))`),
      fc.tuple(tie("formula"), tie("formula"), tie("formula")).map((args) => `if(${args})`),
    ),
  }));
  const three = fc
    .array(fc.integer({ min: -12, max: 12 }), { minLength: 3, maxLength: 3 })
    .map((list) => list.map((n) => n / 4).sort((a, b) => a - b));
  fc.assert(
    fc.property(formula, three, three, (text, xs, ys) => {
      const program = linkProgram([parseFormula(text)], { inputs: ["x", "y"], definitions: new Map() });
      const [least, greatest] = boundsOf(
        program,
        new Map([
          ["x", [xs[0], xs[2]]],
          ["y", [ys[0], ys[2]]],
        ]),
      );
      const [value] = pointwise(program, ["x", "y"])([xs[1], ys[1]]);
      expect(value < least || value > greatest, text).toBe(false);
    }),
    { numRuns: 2000 },
  );
});
