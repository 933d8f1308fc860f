import { expect, test } from "vitest";
import { GEM_CASES } from "../../harness/validation/gem.js";
import { createSimulation, exampleNames } from "../../src/index.js";
import { reducedExample } from "../examples/reduced.js";
import { device, withGpu } from "../support/gpu.js";

/** `validate` runs these already. */
const VALIDATED = [
  ...GEM_CASES,
  "gem-ten-moment",
  "light-wave",
  "brio-wu",
  "firehose",
  "two-stream",
  "whistler",
  "perpendicular-shock",
  "low-beta-shock",
  "expansion",
  "rayleigh-taylor",
  "lower-hybrid",
  "moon",
  "europa",
  "landau-damping",
  "kinetic-two-stream",
  "kinetic-weibel",
  "kinetic-shock",
  "sheath",
  // These two have twins in small-twins.test.ts.
  "gem-kinetic",
  "gem-embedded",
  // Its fields stand still. dipole-orbit.test.ts runs it.
  "dipole-orbit",
];

withGpu("on a reduced grid", () => {
  test.each(exampleNames().filter((name) => !VALIDATED.includes(name)))(
    "%s runs to its end, and its field changes",
    async (name) => {
      const setup = reducedExample(name, [128, 32, 12]);
      const { field } = setup.lesson.view;
      using simulation = await createSimulation(setup, { device, kernel: "direct" });
      const [start, end] = [(await simulation.frame()).field(field), (await simulation.frame(setup.end)).field(field)];
      expect(end.every(Number.isFinite)).toBe(true);
      expect(end).not.toEqual(start);
    },
  );
});
