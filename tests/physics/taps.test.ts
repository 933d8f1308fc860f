import { expect, test } from "vitest";
import { wholeBox } from "../../src/grid/grid.js";
import { exampleText, parseCase } from "../../src/index.js";
import { tapsOn } from "../../src/region/scheme/coupling.js";
import { Mesh } from "../../src/region/scheme/mesh.js";

test.each([7, 16, 40, 53])("the weights of a mean over each of %i cells add up to 1", (cells) => {
  const { grid, region } = parseCase(exampleText("langmuir"), { "grid.cells": [cells], "kinetic.cells": [40] });
  for (const own of [grid, region.grid])
    for (const taps of tapsOn(new Mesh(region), own, wholeBox(own))[0].flatMap(Object.values))
      expect(taps.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(1, 8);
});
