import { parseCase } from "../../src/index.js";
import { stirredRegion } from "./stirred-region.js";

export const BEAM = {
  mass: 0.02,
  charge: -0.9,
  count: 200,
  where: "x > 0.4",
  velocity: [0.5, "0.3*x/(1 + x)", -0.4],
  temperature: 1e-3,
  start: 0.15,
};

/** Stirred fluids with hot tracers of two kinds, the second of which starts late and needs substeps; and a histogram of each. */
export function traced(cells, boundary, overrides = {}) {
  const { text } = stirredRegion(cells, "periodic", {
    tracers: { drawn: { of: "electron", count: 300, orbits: 40 }, beam: BEAM },
    distributions: {
      pitch: {
        of: "drawn",
        axes: [
          { value: "v_par", min: -0.7, max: 0.7, bins: 6 },
          { value: "v_perp", min: 0, max: 0.9, bins: 5 },
        ],
      },
      spectrum: { of: "beam", where: "x < 1.5 + t", axes: [{ value: "log10(energy)", min: -4, max: 0, bins: 7 }] },
    },
    output: { every: 0.33, history_every: 0.25, checkpoint_every: 0.3 },
  });
  return parseCase("kinetic" in overrides ? text : text.replace(/\[kinetic\]\n(.+\n)+/, ""), {
    "grid.boundary": boundary,
    ...overrides,
  });
}
