/** What `check` says of a region of particles. */
import type { Case } from "../../src/case/case.js";
import { multiple } from "../../src/case/steps.js";
import type { Extremes } from "../../src/checks/extremes.js";
import { likelyMesh, neededSubsteps } from "../../src/checks/region-measures.js";
import { isAllParticles, loadedCount, type Region, widestSide } from "../../src/region/scheme/settings.js";
import { aligned, brief } from "../../src/words.js";
import { rangeText } from "./scales.js";

export function regionRows(setup: Case, region: Region): string[][] {
  const { grid, particlesPerCell, startStep } = region;
  const from = startStep > 0 ? `, from t = ${brief(multiple(startStep, setup.timeStep), 6)}` : "";
  return [
    ["Region", `${grid.cells.join("×")} cells of ${grid.spacing.map((h) => brief(h)).join(" × ")}${from}`],
    [
      "Particles",
      `${brief(loadedCount(setup), 7)}, or ${particlesPerCell} of each fluid in a cell${isAllParticles(region) ? " that is not empty" : ""}`,
    ],
  ];
}

export function regionText(setup: Case, region: Region, found: Extremes): string {
  const { model, timeStep } = setup;
  const needed = neededSubsteps(setup, region, found);
  const substeps = region.substeps ?? needed;
  const [h, delta] = [widestSide(region), timeStep / substeps];
  const inLengths = ({ least, most }: Extremes[string]): string => rangeText({ least: h / most, most: h / least });
  const rows = model.fluids.map(({ name, k }) => [
    name,
    inLengths(found[`region ${name} Debye length`]),
    inLengths(found[`region ${name} skin depth`]),
    rangeText(found["region field"], Math.abs(k) * delta),
  ]);
  const short = substeps < needed ? ` It needs ${needed} to be stable: remove kinetic.substeps, or raise it.` : "";
  const { shape, smoothing } = likelyMesh(region, found);
  const why =
    region.shape !== "auto" ? "" : `, as the plasma ${shape === "cubic" ? "flows" : "does not flow"} along the grid`;
  return [
    `In the region${region.startStep > 0 ? ", estimated from the state at t = 0" : ""}, with h the widest side of its cells:`,
    aligned([["Fluid", "h in Debye lengths", "h in skin depths", "gyrofrequency × δ"], ...rows]),
    `A step has ${substeps} substep${substeps === 1 ? "" : "s"} of δ = ${brief(delta, 6)}, and ω_p δ reaches ${brief(found["region frequency"].most * delta, 3)}.${short}`,
    `The particles' shape is ${shape}${why}, and the filter makes ${smoothing} pass${smoothing === 1 ? "" : "es"}.`,
  ].join("\n");
}
