/** A region's kernels, which all take one kind of job and one set of bindings. */
import {
  type Binding,
  type Commands,
  type Layout,
  type Pipeline,
  READ,
  texels,
  WRITTEN,
} from "../../gpu/run/commands.js";
import type { StorageName, Store } from "../../gpu/run/memory.js";
import { type KernelName, regionShaders, type RegionTarget, WORKGROUP } from "./shaders.js";

/** The twin of `Job` in shaders/region/mesh.wgsl, in its order. */
const JOB_WORDS = [
  "step",
  "load",
  "share",
  "count",
  "list",
  "source",
  "destination",
  "axis",
  "fluid",
  "capacity",
  "layers",
  "firstShare",
  "stride",
  "shares",
  "skinAt",
  "most",
] as const;
export type Job = Partial<Record<(typeof JOB_WORDS)[number], number>>;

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
  private readonly integers = new Int32Array(JOB_WORDS.length);
  private readonly floats = new Float32Array(this.integers.buffer);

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

  dispatch(kernel: KernelName | Pipeline, group: GPUBindGroup, job: Job, threads: number): void {
    if (threads === 0) return;
    JOB_WORDS.forEach((word, n) => {
      if (word === "share") this.floats[n] = job.share ?? 0;
      else this.integers[n] = job[word] ?? (word === "list" ? -1 : 0);
    });
    const pipeline = typeof kernel === "string" ? (this.pipelines.get(kernel) as Pipeline) : kernel;
    this.commands.launch(pipeline, group, this.integers, Math.ceil(threads / WORKGROUP));
  }
}
