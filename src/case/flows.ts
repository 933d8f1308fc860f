/** Whether a plasma flows through the grid, which decides the particles' shape. All are formulas of the state. */
import type { Program } from "../formula/graph.js";
import { parseFormula } from "../formula/parse.js";
import { linkProgram } from "../formula/program.js";
import { AXES } from "../grid/grid.js";
import type { Model } from "../physics/model.js";
import { LEAST_FLOW } from "../region/scheme/settings.js";
import type { Case } from "./case.js";
import { stateScope } from "./quantities.js";

export function lightestOf<Kind extends { readonly mass: number }>(kinds: readonly Kind[]): Kind {
  return kinds.reduce((lightest, kind) => (kind.mass < lightest.mass ? kind : lightest));
}

/** √(T/m) of the lightest fluid, and 0 where there is none of it. */
export function thermalSpeedFormula({ fluids }: Model): string {
  const { name } = lightestOf(fluids);
  return `if(${name}_rho > 0, sqrt(${name}_p/${name}_rho), 0)`;
}

/** The state → `flowFormula`. */
export function flowProgram(setup: Pick<Case, "grid" | "model">): Program {
  const { layout, fluids } = setup.model;
  return linkProgram([parseFormula(flowFormula(setup))], stateScope(layout.names, fluids, new Map()));
}

/** 1 where the plasma flows, and else 0. */
export function flowFormula({ grid, model }: Pick<Case, "grid" | "model">): string {
  const least = `${LEAST_FLOW}*${thermalSpeedFormula(model)}`;
  const tests = model.fluids.flatMap(({ name }) =>
    grid.cells.map((_, axis) => `${name}_rho > 0 and abs(${name}_u${AXES[axis]}) > ${least}`),
  );
  return `(${tests.join(" or ")})`;
}
