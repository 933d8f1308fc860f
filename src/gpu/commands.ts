/** Pipelines, and the recording of many dispatches into one submission. */
import { RunError } from "../errors.js";
import type { Box, Triple } from "../grid/grid.js";
import type { StepEnding } from "../physics/update.js";
import { BUFFER, SHADER } from "./device.js";
import type { Memory } from "./memory.js";

/** One dispatch: the twin of `Job` in shaders/storage.wgsl. */
export interface Job {
  readonly box: Box;
  readonly slab: { readonly number: number; readonly origin: Triple; readonly period: Triple };
  readonly step?: number;
  readonly time?: number;
  readonly tau?: number;
  readonly beta?: number;
  readonly ending?: StepEnding;
}

export const JOB_BYTES = 128;

export function writeJob(
  { box, slab, step = 0, time = 0, tau = 0, beta = 0, ending }: Job,
  to: ArrayBuffer,
  offset = 0,
): void {
  const integers = new Int32Array(to, offset, JOB_BYTES / 4);
  const floats = new Float32Array(to, offset, JOB_BYTES / 4);
  integers.set([...box.first, slab.number, ...box.size, step, ...slab.origin, 0, ...slab.period]);
  [floats[11], floats[15], floats[16]] = [time, tau, beta];
  if (!ending) return;
  floats.set(ending.relaxation, 20);
  floats.set([ending.psiDamping, ending.phiDamping], 28);
}

/** What a kernel binds in group 1, in the order of the binding numbers. */
const BINDINGS = {
  source: { binding: 0, storageTexture: { access: "read-only", format: "rgba32float", viewDimension: "2d-array" } },
  base: { binding: 1, storageTexture: { access: "read-only", format: "rgba32float", viewDimension: "2d-array" } },
  destination: { binding: 2, storageTexture: { format: "rgba32float", viewDimension: "2d-array" } },
  buffer: { binding: 3, buffer: { type: "storage" } },
} as const;

type BindingName = keyof typeof BINDINGS;
export type Resources = Partial<Record<Exclude<BindingName, "buffer">, GPUTextureView> & { buffer: GPUBuffer }>;

export interface Pipeline {
  readonly pipeline: GPUComputePipeline;
  bind(resources: Resources): GPUBindGroup;
}

const JOB_STRIDE = 256;
const JOBS_A_SUBMISSION = 1024;
const MOST_GROUPS_IN_A_ROW = 65535;

export class Commands {
  private readonly jobs = new ArrayBuffer(JOB_STRIDE * JOBS_A_SUBMISSION);
  private readonly jobBuffer: GPUBuffer;
  private readonly jobLayout: GPUBindGroupLayout;
  private readonly jobGroup: GPUBindGroup;
  private jobCount = 0;
  private openEncoder?: GPUCommandEncoder;
  private openPass?: GPUComputePassEncoder;

  constructor(
    readonly device: GPUDevice,
    readonly memory: Memory,
  ) {
    this.jobBuffer = memory.buffer(this.jobs.byteLength, BUFFER.UNIFORM | BUFFER.COPY_DST);
    this.jobLayout = device.createBindGroupLayout({
      entries: [
        { binding: 0, visibility: SHADER.COMPUTE, buffer: { hasDynamicOffset: true, minBindingSize: JOB_BYTES } },
      ],
    });
    const resource = { buffer: this.jobBuffer, size: JOB_BYTES };
    this.jobGroup = device.createBindGroup({ layout: this.jobLayout, entries: [{ binding: 0, resource }] });
  }

  async compile(code: string, names: readonly BindingName[], entryPoint = "main"): Promise<Pipeline> {
    const { device } = this;
    const group = device.createBindGroupLayout({
      entries: names.map((name) => ({ ...BINDINGS[name], visibility: SHADER.COMPUTE })),
    });
    const layout = device.createPipelineLayout({ bindGroupLayouts: [this.jobLayout, group] });
    const pipeline = await device
      .createComputePipelineAsync({ layout, compute: { module: device.createShaderModule({ code }), entryPoint } })
      .catch((error: Error) => {
        throw new RunError(`The GPU's driver could not build a kernel: ${error.message}`);
      });
    const entry = (resources: Resources, name: BindingName): GPUBindGroupEntry => ({
      binding: BINDINGS[name].binding,
      resource: name === "buffer" ? { buffer: resources.buffer as GPUBuffer } : (resources[name] as GPUTextureView),
    });
    return {
      pipeline,
      bind: (resources) =>
        device.createBindGroup({ layout: group, entries: names.map((name) => entry(resources, name)) }),
    };
  }

  dispatch({ pipeline }: Pipeline, resources: GPUBindGroup, job: Job, workgroups: number): void {
    if (this.jobCount === JOBS_A_SUBMISSION) this.submit();
    const offset = JOB_STRIDE * this.jobCount++;
    writeJob(job, this.jobs, offset);
    const pass = (this.openPass ??= this.encoder().beginComputePass());
    const rows = Math.ceil(workgroups / MOST_GROUPS_IN_A_ROW);
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, this.jobGroup, [offset]);
    pass.setBindGroup(1, resources);
    pass.dispatchWorkgroups(Math.ceil(workgroups / rows), rows);
  }

  /** The encoder, between passes. */
  encoder(): GPUCommandEncoder {
    this.openPass?.end();
    this.openPass = undefined;
    return (this.openEncoder ??= this.device.createCommandEncoder());
  }

  /** Writes to a buffer after all that was recorded so far. */
  write(buffer: GPUBuffer, values: Float32Array | Uint32Array): void {
    this.submit();
    this.device.queue.writeBuffer(buffer, 0, values.buffer as ArrayBuffer, values.byteOffset, values.byteLength);
  }

  /** Records a copy of part of a buffer. Once that is submitted, the function that it returns fetches the copy. */
  stageForReading(buffer: GPUBuffer, bytes: number, offset = 0): () => Promise<ArrayBuffer> {
    const staging = this.memory.buffer(bytes, BUFFER.MAP_READ | BUFFER.COPY_DST);
    this.encoder().copyBufferToBuffer(buffer, offset, staging, 0, bytes);
    return async () => {
      await staging.mapAsync(BUFFER.MAP_READ);
      const copy = staging.getMappedRange().slice(0);
      staging.unmap();
      this.memory.release(staging);
      return copy;
    };
  }

  submit(): void {
    if (!this.openEncoder) return;
    const commands = this.encoder().finish();
    this.device.queue.writeBuffer(this.jobBuffer, 0, this.jobs, 0, JOB_STRIDE * this.jobCount);
    this.device.queue.submit([commands]);
    this.openEncoder = undefined;
    this.jobCount = 0;
  }
}
