/** A region's kernels, which all take one set of bindings. */
import {
  type Binding,
  type Commands,
  type Layout,
  type Pipeline,
  READ,
  texels,
  WRITTEN,
} from "../../gpu/run/commands.js";
import { packJob } from "../../gpu/run/jobs.js";
import type { StorageName, Store } from "../../gpu/run/memory.js";
import { type RegionTarget, WORKGROUP } from "./constants.js";
import { type Job, type KernelName, KERNELS, regionShaders } from "./shaders.js";

const SHARED = ["status", "words", "sums", "window"] as const;
const OF_BANK = ["bins", "links", "source", "destination"] as const;
const NAMES = [...SHARED, ...OF_BANK] as const;
export type Name = (typeof NAMES)[number];
export type SharedStores = Record<(typeof SHARED)[number], Store>;

/** They are as many as every device allows a kernel: eight buffers, or four textures. */
export function bindingsOf(storage: StorageName): Binding<Name>[] {
  const [words, source, destination] =
    storage === "buffer"
      ? [WRITTEN, READ, WRITTEN]
      : [texels("read-write", "r32uint"), texels("read-only", "rgba32uint"), texels("write-only", "rgba32uint")];
  const accesses = [WRITTEN, words, WRITTEN, WRITTEN, WRITTEN, words, source, destination];
  return NAMES.map((name, binding) => ({ name, binding, ...accesses[binding] }));
}

export class RegionKernels {
  private constructor(
    readonly commands: Commands,
    private readonly shared: SharedStores,
    readonly layout: Layout<Name>,
    private readonly pipelines: ReadonlyMap<KernelName, Pipeline>,
  ) {}

  static async create(commands: Commands, target: RegionTarget, shared: SharedStores): Promise<RegionKernels> {
    const layout = commands.layoutOf(bindingsOf(target.storage));
    const build = async ([name, code]: [KernelName, string]): Promise<[KernelName, Pipeline]> => [
      name,
      await commands.build(code, layout, name),
    ];
    return new RegionKernels(commands, shared, layout, new Map(await Promise.all(regionShaders(target).map(build))));
  }

  bind(ofBank: Record<(typeof OF_BANK)[number], Store> & Partial<SharedStores>): GPUBindGroup {
    return this.layout.bind({ ...this.shared, ...ofBank });
  }

  dispatch<Kernel extends KernelName>(kernel: Kernel, group: GPUBindGroup, job: Job<Kernel>, threads: number): void {
    this.launch(this.pipelines.get(kernel) as Pipeline, group, packJob(KERNELS[kernel].job, job), threads);
  }

  launch(pipeline: Pipeline, group: GPUBindGroup, job: Int32Array, threads: number): void {
    if (threads > 0) this.commands.launch(pipeline, group, job, Math.ceil(threads / WORKGROUP));
  }
}
