import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { EXAMPLES } from "../examples/index.js";
import { initialBlocks } from "../src/case/initial.js";
import { startWarnings, Survey } from "../src/case/survey.js";
import { allPlanes } from "../src/grid/slabs.js";
import { createSimulation, exampleNames, exampleText, parseCase } from "../src/index.js";
import { PLAIN } from "./support/cases.js";
import { device, withGpu } from "./support/gpu.js";

function warningsOf(setup) {
  const survey = new Survey(setup);
  for (const block of initialBlocks(setup, allPlanes(setup.grid))) survey.add(block);
  return startWarnings(setup, survey.extremes, "f32");
}

test("every case file is bundled", () => {
  expect(
    exampleNames()
      .map((name) => `${name}.toml`)
      .sort(),
  ).toEqual(readdirSync("examples").filter((name) => name.endsWith(".toml")));
});

test.each(exampleNames())("%s starts with no warning", (name) =>
  expect(warningsOf(parseCase(exampleText(name)))).toEqual([]),
);

test.each([
  [{ "fluids.ion.velocity": [0, 0, 1.2] }, "below the flow speed of ion, 1.2"],
  [{ "fluids.electron.pressure": 0.2 }, "below the sound speed of electron, 1.095"],
  [{ "fields.B": [2, 0, 0] }, "below the fast magnetosonic speed"],
  [{ "time.cfl": 1.1 }, "above the stable one, 0.125"],
  [{ "cleaning.b_speed": 2 }, "above the stable one, 0.0625"],
  [{ "fields.B": ["0.1*sin(2*pi*x)", 0, 0] }, "far from ∇·B = 0"],
  [{ "fluids.ion.number_density": 1.02 }, "far from Gauss's law"],
  [{ "fields.E": ["0.01*sin(2*pi*x)", 0, 0] }, "far from Gauss's law"],
  [{ "fluids.ion.pressure": 1e-25 }, "range of f32"],
])("%j is warned of", (overrides, warning) =>
  expect(warningsOf(parseCase(PLAIN, overrides))).toEqual([expect.stringContaining(warning)]),
);

withGpu("on a reduced grid", () => {
  test.each(exampleNames())("%s runs to its end, and its field changes", async (name) => {
    const { cells } = parseCase(exampleText(name)).grid;
    const width = [128, 32, 12][cells.length - 1];
    const setup = parseCase(exampleText(name), { "grid.cells": cells.map((n) => Math.round((n * width) / cells[0])) });
    using simulation = await createSimulation(setup, { device });
    const { field } = EXAMPLES.get(name);
    const [start, end] = [(await simulation.frame()).field(field), (await simulation.frame(setup.end)).field(field)];
    expect(end.every(Number.isFinite)).toBe(true);
    expect(end).not.toEqual(start);
  });
});
