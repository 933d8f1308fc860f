/** What about a region of particles may spoil the run. */
import type { Case } from "../case/case.js";
import { LIMITS } from "../case/schema/limits.js";
import { multiple, stepsToReach } from "../case/steps.js";
import { AXES } from "../grid/grid.js";
import { takenBox } from "../region/scheme/coupling.js";
import { Mesh } from "../region/scheme/mesh.js";
import {
  CORE_DEPTH,
  isAllParticles,
  isCoupled,
  MOST_LINEAR_DEBYE_LENGTHS,
  type Region,
  widestSide,
} from "../region/scheme/settings.js";
import { brief } from "../words.js";
import type { Extremes } from "./extremes.js";
import { actingSlots, coupledSides, crossingsOf, likelyMesh, neededSubsteps } from "./region-measures.js";

/** Past this h/d, even the grid's shortest wave has k d < 1, so it holds nothing at the scale of the skin depth d. */
const MOST_SKIN_DEPTHS = Math.PI;
/** The Debye lengths in a cell past which the cubic shape needs a third pass of the filter, and a fast inflow is heated. */
const MOST_DEBYE_LENGTHS = { cubic: 64, inflow: 8 };
/**
 * Of Ω δ. Boris's push turns by 2 atan(Ω δ/2), which at 1 is 7% short and at 4 nearly half. It keeps the drifts, so a
 * corner of strong field may pass the first.
 */
const MOST_TURN = { everywhere: 1, anywhere: 4 };
/** The Lorentz factors of a flow past which it meets the grid's slow light waves, and past which f32 loses its pressure. */
const MOST_LORENTZ = { stable: 2, resolved: 300 };
/** A sheet turns a component by this share of the field or more, and needs this many cells across its thickness. */
const SHEET = { leastShare: 0.2, leastCells: 4 };

function resolutionWarnings(setup: Case, region: Region, found: Extremes): string[] {
  const { model, timeStep } = setup;
  const [h, frequency] = [widestSide(region), found["region frequency"].most];
  const when = region.startStep > 0 ? "In the state at t = 0, the" : "The";
  const warnings: string[] = [];
  const depths = (h * frequency) / model.lightSpeed;
  if (depths > MOST_SKIN_DEPTHS) {
    warnings.push(
      `${when} region's cells are up to ${brief(depths, 3)} skin depths c/ω_p wide, so the grid sets how thin a current layer gets. ` +
        `Raise kinetic.cells until they are about ${brief(model.lightSpeed / frequency, 2)} wide, or make the lightest fluid heavier.`,
    );
  }

  const needed = neededSubsteps(setup, region, found);
  if (region.substeps === undefined && needed > LIMITS.substeps) {
    warnings.push(
      `${when} region needs ${brief(needed)} substeps, and will be refused past ${LIMITS.substeps}. ` +
        `Give a time.step of ${brief((0.9 * LIMITS.substeps * timeStep) / needed, 2)} or less.`,
    );
  }
  const fastest = model.fluids.reduce((a, b) => (Math.abs(b.k) > Math.abs(a.k) ? b : a));
  const inAStep = (field: number): number => Math.abs(fastest.k) * field * timeStep;
  const [{ least, most }, substeps] = [found["region field"], region.substeps ?? needed];
  if (inAStep(least) > MOST_TURN.everywhere * substeps || inAStep(most) > MOST_TURN.anywhere * substeps) {
    warnings.push(
      `${when} particles of ${fastest.name} gyrate by up to ${brief(inAStep(most) / substeps, 3)} radians in a substep, so their gyration is too slow and too wide. ` +
        `Set kinetic.substeps = ${Math.ceil(2 * inAStep(most))}.`,
    );
  }
  return warnings;
}

function flowWarnings(region: Region, found: Extremes): string[] {
  const { shape, smoothing } = likelyMesh(region, found);
  const lengthsIn = (name: string): number => widestSide(region) / found[name].least;
  const widthText = (lengths: number): string =>
    lengths < Infinity ? `up to ${brief(lengths, 3)} Debye lengths wide` : "far wider than its Debye length";
  const lengths = lengthsIn("region Debye length in a flow");
  const flows = `${region.startStep > 0 ? "In the state at t = 0, the" : "The"} plasma flows through cells of the region that are ${widthText(lengths)}.`;
  const warnings: string[] = [];
  if (shape === "linear" && lengths > MOST_LINEAR_DEBYE_LENGTHS)
    warnings.push(`${flows} With the linear shape, the grid heats and brakes it. Set kinetic.shape = "cubic".`);
  if (shape === "cubic" && lengths > MOST_DEBYE_LENGTHS.cubic && smoothing < 3)
    warnings.push(
      `${flows} In time the grid heats it. If its temperature matters, set kinetic.smoothing = 3, or raise kinetic.cells.`,
    );
  const coldest = coupledSides(region).sort((a, b) => found[a.inflow].least - found[b.inflow].least)[0];
  if (coldest && lengthsIn(coldest.inflow) > MOST_DEBYE_LENGTHS.inflow) {
    warnings.push(
      `A flow faster than the electrons' thermal speed enters the region at ${AXES[coldest.normal]} = ${brief(coldest.position)}, through cells that are ${widthText(lengthsIn(coldest.inflow))}. ` +
        "The noise of the particles that are loaded there heats it, and in the widest cells several times over. Raise kinetic.particles_per_cell or kinetic.cells, or lower fields.light_speed.",
    );
  }
  return warnings;
}

function relativityWarnings({ grid, model }: Case, found: Extremes): string[] {
  const lorentzOf = (name: string): number => 1 / Math.sqrt(1 - found[name].most / model.lightSpeed ** 2);
  const lorentz = Math.max(...model.fluids.map(({ name }) => lorentzOf(`${name} flow²`)));
  const flows = `The plasma flows with a Lorentz factor of up to ${brief(lorentz, 3)}.`;
  const warnings: string[] = [];
  if (grid.cells.length > 1 && lorentzOf("flow along the grid²") > MOST_LORENTZ.stable) {
    warnings.push(
      `${flows} In two or three dimensions the grid makes such a flow unstable (the numerical Cherenkov instability), so its magnetic field and its heat grow with no cause. ` +
        "Raise kinetic.smoothing to slow that, and compare with a run of the flow alone.",
    );
  }
  if (lorentz > MOST_LORENTZ.resolved) {
    warnings.push(
      `${flows} Past ${MOST_LORENTZ.resolved}, a GPU's outputs have too few digits for its pressure, though its particles move rightly. Take --backend cpu, or read the particles themselves.`,
    );
  }
  return warnings;
}

function wallWarnings({ walls, sides }: Region): string[] {
  if (walls !== "absorbing" || sides.flat().includes("wall")) return [];
  return [
    'kinetic.walls does nothing, as the region has no wall. Let it reach an end of the grid that is "conducting".',
  ];
}

/** A sheet's thickness is the range of a component of B along the side, over its steepest slope. */
function sheetWarnings(region: Region, found: Extremes): string[] {
  const [thinnest] = crossingsOf(region)
    .flatMap((crossing) => {
      const { name } = crossing;
      const [range, jump] = [found[name].most - found[name].least, found[`${name} jump`].most];
      const isSheet = jump > 0 && range > SHEET.leastShare * found[`${name} field`].most;
      return isSheet ? { ...crossing, cells: range / jump } : [];
    })
    .sort((a, b) => a.cells - b.cells);
  if (!thinnest || thinnest.cells >= SHEET.leastCells) return [];
  const { normal, position, along } = thinnest;
  return [
    `A current sheet crosses the region's side at ${AXES[normal]} = ${brief(position)}, and is under ${SHEET.leastCells} fluid cells thick there. ` +
      "The grid's own resistivity may then move reconnection out of the region. " +
      `Give it ${2 * SHEET.leastCells} cells along ${AXES[along]}, by grid.cells or grid.relative_width, or let the region span ${AXES[normal]}.`,
  ];
}

function coreWarnings({ grid }: Case, region: Region): string[] {
  const { size } = takenBox(new Mesh(region), grid);
  const thin = AXES.filter((_, axis) => size[axis] === 0).join(" and ");
  if (!thin) return [];
  return [
    `No fluid cell lies wholly ${CORE_DEPTH.least} of the region's cells or more from its sides along ${thin}, so the fluids never take the particles' state. ` +
      "Widen the region, or raise grid.cells or kinetic.cells.",
  ];
}

function sourceWarnings(setup: Case, found: Extremes): string[] {
  const acting = actingSlots(setup).filter((slot) => found[`region source ${slot}`]?.most > 0);
  return [...new Set(acting.map((slot) => setup.model.formulas.sources.keys[slot]))].map(
    (key) =>
      `${key} is not 0 in the region, but sources and collisions do not act on particles. Make it 0 there, or move the region.`,
  );
}

function eventWarnings({ events, timeStep }: Case, region: Region): string[] {
  const idle = isCoupled(region) ? undefined : events.find(({ step }) => step >= region.startStep);
  if (!idle) return [];
  return [
    `The event at t = ${brief(multiple(idle.step, timeStep))} does nothing: it can change only the fluids' equations, and by then there are particles everywhere.`,
  ];
}

export function regionWarnings(setup: Case, found: Extremes): string[] {
  const { region, end, timeStep } = setup;
  if (!region) return [];
  if (region.startStep >= stepsToReach(end, timeStep)) {
    return [
      `kinetic.start is not before the end, t = ${brief(end)}, so no particle will move. Lower it, or raise time.end.`,
    ];
  }
  return [
    ...resolutionWarnings(setup, region, found),
    ...flowWarnings(region, found),
    ...(isAllParticles(region) ? relativityWarnings(setup, found) : []),
    ...wallWarnings(region),
    ...sheetWarnings(region, found),
    ...coreWarnings(setup, region),
    ...sourceWarnings(setup, found),
    ...eventWarnings(setup, region),
  ];
}
