/** What a survey measures in the fluid cells that a region of particles covers, and along its coupled sides. */
import type { Case } from "../case/case.js";
import { flowFormula, lightestOf, thermalSpeedFormula } from "../case/flows.js";
import { longestSubstep } from "../case/sections/kinetic.js";
import { trialsOf } from "../case/trials.js";
import { evaluate } from "../formula/evaluate.js";
import { AXES, type Box, product } from "../grid/grid.js";
import type { FloatArray } from "../grid/slabs.js";
import type { Fluid } from "../physics/model.js";
import { Mesh } from "../region/scheme/mesh.js";
import { Densest } from "../region/scheme/scales.js";
import type { Region } from "../region/scheme/settings.js";
import { type Extremes, widen } from "./extremes.js";
import { greatest, type Quantities, square, sumOf } from "./measures.js";
import type { Columns } from "./slopes.js";

/** The measure that is 1 in the cells that the region covers, and else NaN. */
export const COVERED = "region covers";
/** A source that changes is tried at this many intervals of the run. */
const INTERVALS = 16;

/** The change of one component of B along one axis of a coupled side. */
export interface Crossing {
  readonly name: string;
  readonly normal: number;
  readonly position: number;
  readonly along: number;
  readonly component: number;
}

interface CoupledSide {
  readonly normal: number;
  readonly position: number;
  /** The sign of a velocity into the region. */
  readonly inward: number;
  /** The name of the measure of the Debye length, where a flow enters that is faster than the electrons' heat. */
  readonly inflow: string;
}

export function coupledSides({ grid, sides }: Region): CoupledSide[] {
  return sides.flatMap((kinds, normal) =>
    [grid.lower[normal], grid.upper[normal]].flatMap((position, side) =>
      kinds[side] === "coupled" ? { normal, position, inward: 1 - 2 * side, inflow: `inflow${normal}${side}` } : [],
    ),
  );
}

/** Only the components that carry a current by changing. */
export function crossingsOf(region: Region): Crossing[] {
  return coupledSides(region).flatMap(({ normal, position, inflow }) =>
    [...region.sides.keys()]
      .filter((along) => along !== normal)
      .flatMap((along) =>
        [1, 2].map((turn) => {
          const component = (along + turn) % 3;
          return { name: `crossing_${inflow}${along}${component}`, normal, position, along, component };
        }),
      ),
  );
}

/** The region with the shape that it would take, if it started from the state at t = 0. */
export function likelyMesh(region: Region, found: Extremes): Mesh {
  return new Mesh(region, region.shape !== "auto" ? region.shape : found.flows.most > 0 ? "cubic" : "linear");
}

export function regionQuantities(setup: Case): Quantities | undefined {
  const { model, region } = setup;
  if (!region) return undefined;
  const { lower, upper, spacing } = region.grid;
  const { fluids, layout, lightSpeed: c } = model;
  const reaches = (axis: number, from: number, to: number): string =>
    `(${AXES[axis]} + _d${AXES[axis]}/2 > ${from})*(${AXES[axis]} - _d${AXES[axis]}/2 < ${to})`;
  const slack = spacing.map((h) => 1e-6 * h);
  const within = spacing.map((_, axis) => reaches(axis, lower[axis] + slack[axis], upper[axis] - slack[axis]));
  const where = (tests: readonly string[], text: string): string => `if(${tests.join("*")}, ${text}, 0/0)`;
  const onSide = ({ normal, position }: Pick<Crossing, "normal" | "position">, text: string): string =>
    where(within.with(normal, reaches(normal, position - slack[normal], position + slack[normal])), text);

  const frequency = `(${c}*sqrt${sumOf(fluids, ({ name, k }) => `${k * k}*${name}_rho`)})`;
  const debyeLength = ({ name, k }: Fluid): string => `sqrt(${name}_p)/(${c * Math.abs(k)}*${name}_rho)`;
  const [flows, ofLightest] = [flowFormula(setup), debyeLength(lightestOf(fluids))];
  const inflows = coupledSides(region).map((side) => {
    const speeds = fluids.map(({ name }) => `${side.inward}*${name}_u${AXES[side.normal]}`);
    return [side.inflow, onSide(side, `if(${greatest(speeds)} > ${thermalSpeedFormula(model)}, ${ofLightest}, 0/0)`)];
  });
  const inside = [
    [COVERED, "1"],
    ["region frequency", frequency],
    ["region field", `sqrt${square("B")}`],
    ["region Debye length in a flow", `if(${flows}, ${ofLightest}, 0/0)`],
    ...fluids.flatMap((fluid) => [
      [
        `region ${fluid.name} skin depth`,
        `if(${fluid.name}_rho > 0, 1/(${Math.abs(fluid.k)}*sqrt(${fluid.name}_rho)), 0/0)`,
      ],
      [`region ${fluid.name} Debye length`, debyeLength(fluid)],
    ]),
  ];
  const crossings = crossingsOf(region);
  return {
    local: Object.fromEntries([
      ["flows", flows],
      [
        "flow along the grid²",
        greatest(fluids.map(({ name }) => spacing.map((_, axis) => `${name}_u${AXES[axis]}^2`).join(" + "))),
      ],
      ...inflows,
      ...inside.map(([name, text]) => [name, where(within, text)]),
      ...crossings.flatMap((own) => [
        [own.name, onSide(own, layout.names[layout.B + own.component])],
        [`${own.name} field`, onSide(own, `sqrt${square("B")}`)],
      ]),
    ]),
    fields: Object.fromEntries(crossings.map((own) => [own.name, onSide(own, `_d${AXES[own.along]}`)])),
    sloped: Object.fromEntries(
      crossings.map(({ name, along, component }) => [
        `${name} jump`,
        `${name}*abs(B${AXES[component]}_${AXES[along]})`,
      ]),
    ),
  };
}

/** The slots of the sources that act where they are not 0. What is created has a velocity and a temperature besides. */
export function actingSlots({ model }: Case): number[] {
  return [...model.formulas.sources.keys.entries()]
    .filter(([, key]) => !/\.creation\.(velocity|temperature)$/.test(key))
    .map(([slot]) => slot);
}

/** Measures each source in the covered cells, for the first state, while the region has particles. */
export function surveySources(setup: Case, box: Box, state: Columns, covered: FloatArray, extremes: Extremes): void {
  const [slots, cells] = [actingSlots(setup), product(box.size)];
  if (slots.length === 0 || !covered.includes(1)) return;
  const trials = trialsOf(setup, ({ formulas }) => formulas.sources.program, INTERVALS, setup.region?.startStep);
  for (const { program, t } of trials) {
    const values = evaluate(program, setup.grid, box, new Map(state).set("t", t));
    for (const slot of slots) {
      const sizes = values.subarray(slot * cells, (slot + 1) * cells).map((value, n) => Math.abs(value) * covered[n]);
      widen(extremes, `region source ${slot}`, sizes);
    }
  }
}

/** The least number of substeps that is stable for the state at t = 0. */
export function neededSubsteps({ model, initial, data, timeStep }: Case, region: Region, found: Extremes): number {
  const densest = new Densest(model);
  densest.frequency2 = found["region frequency"].most ** 2;
  const longest = data ? densest.longestSubstep(new Mesh(region)) : longestSubstep(region, model, initial);
  return Math.max(1, Math.ceil(timeStep / longest - 1e-9));
}
