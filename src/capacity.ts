/** The memory that a case takes, and the refusal of one that cannot fit. */
import type { Case } from "./case/case.js";
import { cpuBytes } from "./cpu/stepper.js";
import { InputError } from "./errors.js";
import { gpuBytesPerCell } from "./gpu/plan.js";
import { cellCount } from "./grid/grid.js";
import { byteSize } from "./words.js";

export function stateBytes({ grid, model }: Case, backend: "gpu" | "cpu"): number {
  return backend === "cpu" ? cpuBytes(grid, model.layout) : gpuBytesPerCell(model.layout) * cellCount(grid);
}

/** Why a case does not fit in `available` bytes, with a grid of its shape that would; nothing if it fits. */
export function tooLarge(setup: Case, backend: "gpu" | "cpu", available: number): string | undefined {
  const needed = stateBytes(setup, backend);
  if (needed <= available) return undefined;
  let { cells } = setup.grid;
  while (
    Math.max(...cells) > 1 &&
    stateBytes({ ...setup, grid: { ...setup.grid, cells } }, backend) > 0.8 * available
  ) {
    cells = cells.map((n) => Math.max(1, Math.floor(0.95 * n)));
  }
  const round = cells.map((n) => (n > 100 ? n - (n % 10) : n));
  return `needs ${byteSize(needed)} of memory, and ${byteSize(available)} can be had here; [${round.join(", ")}] would fit`;
}

export function checkCapacity(setup: Case, backend: "gpu" | "cpu", available: number): void {
  const message = tooLarge(setup, backend, available);
  if (message) throw new InputError([{ key: "grid.cells", message }]);
}
