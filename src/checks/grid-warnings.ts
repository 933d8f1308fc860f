/** What about a case's cells and time step may spoil the run. None of it needs the state. */
import type { Case } from "../case/case.js";
import { stepsToReach } from "../case/steps.js";
import { AXES, crossingRate, face, isStretched, width } from "../grid/grid.js";
import { stableStep } from "../grid/stability.js";
import { isAllParticles } from "../region/scheme/settings.js";
import { brief } from "../words.js";

/** The longest step that is stable before and after every event. */
export function stableStepOf({ grid, model, events }: Case): number {
  return Math.min(...[model, ...events.map((event) => event.model)].map((each) => stableStep(grid, each)));
}

/** The one warning that a resumed run may add. */
export function stepWarnings(setup: Case): string[] {
  const { grid, model, timeStep } = setup;
  const stable = stableStepOf(setup);
  if (isAllParticles(setup.region) || timeStep <= stable * (1 + 1e-9)) return [];
  const cfl = Math.floor(1000 * stable * crossingRate(grid, model.lightSpeed) + 1e-6) / 1000;
  return [
    `The time step, ${brief(timeStep)}, is above the stable one, ${brief(stable)}. Lower time.cfl to ${cfl} or less, or make it "auto".`,
  ];
}

/** Nothing crosses an axis of one cell whose ends copy that cell, yet its width limits the step. */
export function idleAxisWarnings({ grid, end, timeStep }: Case): string[] {
  const isIdle = (axis: number): boolean =>
    grid.cells[axis] === 1 && grid.boundary[axis].every((kind) => kind === "periodic" || kind === "open");
  const rest = grid.spacing.reduce((sum, dx, axis) => sum + (isIdle(axis) ? 0 : 1 / dx), 0);
  const steps = stepsToReach(end, timeStep);
  const fewer = stepsToReach(end, (timeStep * crossingRate(grid, 1)) / rest);
  return grid.spacing.flatMap((dx, axis) => {
    if (!isIdle(axis) || rest === 0 || dx * rest > 0.99) return [];
    const isLast = grid.cells.every((_, later) => later < axis || isIdle(later));
    return (
      `The ${AXES[axis]} axis has one narrow cell, which shortens the time step: the run takes ${steps} steps where ${fewer} would do. ` +
      `Nothing varies along it, so ${isLast ? "remove the axis from [grid], or " : ""}make it far wider.`
    );
  });
}

/** The scheme reconstructs by index, so it is of second order only where the widths change smoothly. */
const STEEPEST_RATIO = 1.5;

export function widthWarnings({ grid }: Case): string[] {
  return grid.cells.flatMap((n, axis) => {
    if (!isStretched(grid, axis)) return [];
    let worst = { ratio: 1, index: 0 };
    for (let index = grid.boundary[axis][0] === "periodic" ? 0 : 1; index < n; index++) {
      const ratio = width(grid, axis, index) / width(grid, axis, (index + n - 1) % n);
      if (Math.max(ratio, 1 / ratio) > worst.ratio) worst = { ratio: Math.max(ratio, 1 / ratio), index };
    }
    if (worst.ratio <= STEEPEST_RATIO) return [];
    const name = AXES[axis];
    const where =
      worst.index === 0 ? "round its periodic end" : `near ${name} = ${brief(face(grid, axis, worst.index), 3)}`;
    return (
      `Neighbouring cells along ${name} differ in width by a factor of ${brief(worst.ratio, 3)}, ${where}. ` +
      "That reflects waves and costs accuracy: make grid.relative_width smoother, or add cells."
    );
  });
}
