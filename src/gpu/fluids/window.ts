import code from "../../../shaders/kernels/window.wgsl";
import { storedBytesPerCell } from "../../checks/capacity.js";
import { type Box, product } from "../../grid/grid.js";
import { partOn } from "../../grid/slabs.js";
import { vector } from "../text/wgsl.js";
import type { Pipeline } from "./commands.js";
import { shaderFor } from "./shader.js";
import type { GpuStepper } from "./stepper.js";

const WORKGROUP = 64;

/** Two states of a box of cells in one plain buffer, however the fluids are stored and split: for another part to read and write. */
export class StateWindow {
  /** By pipeline, slab and state. */
  private readonly groups: GPUBindGroup[][][];

  private constructor(
    private readonly stepper: GpuStepper,
    private readonly box: Box,
    readonly buffer: GPUBuffer,
    private readonly pipelines: readonly Pipeline[],
  ) {
    const list = stepper.status.buffer;
    this.groups = pipelines.map((pipeline) =>
      stepper.slabs.map(({ states }) =>
        states.map((state) => pipeline.bind({ source: state, destination: state, buffer, list })),
      ),
    );
  }

  static async create(stepper: GpuStepper, box: Box): Promise<StateWindow> {
    const { commands, target, memory } = stepper;
    const text = shaderFor(target, { WORKGROUP, WINDOW_FIRST: vector(box.first), WINDOW_SIZE: vector(box.size) }, code);
    const buffer = memory.storageBuffer(2 * storedBytesPerCell(target.model.layout) * product(box.size));
    const pipelines = [
      commands.compile(text, ["source", "buffer"], "gather"),
      commands.compile(text, ["destination", "buffer", "list"], "scatter"),
    ];
    return new StateWindow(stepper, box, buffer, await Promise.all(pipelines));
  }

  /** Copies this process's part of one of the slabs' states into the window's first state or its second. */
  gather(state: number, which: 0 | 1): void {
    this.record(0, this.box, state, which);
  }

  /** Copies a part of the window's second state back. */
  scatter(state: number, part: Box): void {
    this.record(1, part, state, 1);
  }

  private record(pipeline: number, whole: Box, state: number, which: number): void {
    const { commands, slabs, target } = this.stepper;
    for (const slab of slabs) {
      const box = partOn(target.grid, whole, slab.planes);
      if (!box || product(box.size) === 0) continue;
      const job = { box, slab, values: Float32Array.of(which) };
      commands.dispatch(
        this.pipelines[pipeline],
        this.groups[pipeline][slab.number][state],
        job,
        Math.ceil(product(box.size) / WORKGROUP),
      );
    }
  }
}
