/** What about a region of particles may spoil the run. */
import type { Case } from "../case/case.js";
import { LIMITS } from "../case/schema/limits.js";
import { multiple, stepsToReach } from "../case/steps.js";
import { AXES } from "../grid/grid.js";
import { takenBox } from "../region/scheme/coupling.js";
import { Mesh } from "../region/scheme/mesh.js";
import { CORE_DEPTH, isCoupled, type Region } from "../region/scheme/settings.js";
import { brief } from "../words.js";
import type { Extremes } from "./extremes.js";
import { actingSlots, crossingsOf, neededSubsteps, widestSide } from "./region-measures.js";

/** Past this h/d, even the grid's shortest wave has k d < 1, so it holds nothing at the scale of the skin depth d. */
const MOST_SKIN_DEPTHS = Math.PI;
/** The energy is kept where h is many Debye lengths. But past this many, no wave of the grid feels the particles' motion. */
const MOST_SWINGS = 50;
/**
 * Of Ω δ. Boris's push turns by 2 atan(Ω δ/2), which at 1 is 7% short and at 4 nearly half. It keeps the drifts, so a
 * corner of strong field may pass the first.
 */
const MOST_TURN = { everywhere: 1, anywhere: 4 };
/** A sheet turns a component by this share of the field or more, and needs this many cells across its thickness. */
const SHEET = { leastShare: 0.2, leastCells: 4 };

function resolutionWarnings(setup: Case, region: Region, found: Extremes): string[] {
  const { model, timeStep } = setup;
  const [h, frequency] = [widestSide(region), found["region frequency"].most];
  const when = region.startStep > 0 ? "In the state at t = 0, the" : "The";
  const warnings: string[] = [];
  const [depths, swings] = [(h * frequency) / model.lightSpeed, h / found["region swing"].most];
  if (depths > MOST_SKIN_DEPTHS) {
    warnings.push(
      `${when} region's cells are up to ${brief(depths, 3)} skin depths c/ω_p wide, so the grid sets how thin a current layer gets. ` +
        `Raise kinetic.cells until they are about ${brief(model.lightSpeed / frequency, 2)} wide, or make the lightest fluid heavier.`,
    );
  } else if (swings > MOST_SWINGS) {
    warnings.push(
      `${when} region's cells are over ${brief(swings, 3)} Debye lengths wide, so thermal effects such as Landau damping are lost. ` +
        "If they matter, raise kinetic.cells, or lower fields.light_speed.",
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
    `No fluid cell lies wholly ${CORE_DEPTH} of the region's cells or more from its sides along ${thin}, so the fluids never take the particles' state. ` +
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
    ...sheetWarnings(region, found),
    ...coreWarnings(setup, region),
    ...sourceWarnings(setup, found),
    ...eventWarnings(setup, region),
  ];
}
