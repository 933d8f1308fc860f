import paint from "../../../shaders/display/paint.wgsl";
import type { Case } from "../../../src/case/case.js";
import { BUFFER, DeviceGuard } from "../../../src/gpu/device.js";
import type { GpuStepper } from "../../../src/gpu/stepper.js";
import { type ColourScale, LEVELS, paletteOf } from "../../../src/plot/colours.js";
import { FIELD_LINES } from "../../../src/plot/field-lines.js";
import type { View } from "../../../src/stepper.js";
import type { ViewRequest } from "../protocol.js";
import { CURVE_COLOUR, type Painter, sampleIndex, scaleFor } from "./painter.js";
import { Sampler } from "./sampler.js";

const rgba = (colour: readonly number[]): number[] => [...colour.map((channel) => channel / 255), 1];
const PALETTES = [false, true].map((diverging) => Float32Array.from(paletteOf({ diverging }).flatMap(rgba)));
/** `Look` in paint.wgsl: its settings, and then its palette. */
const SETTINGS_BYTES = 48;

/** Paints from the stepper's own textures. Nothing is read back but the scale's two ends, now and then. */
export class GpuPainter implements Painter {
  private readonly canvas = new OffscreenCanvas(1, 1);
  private readonly context = this.canvas.getContext("webgpu") as GPUCanvasContext;
  private readonly guard: DeviceGuard;
  private readonly look: GPUBuffer;
  private readonly pipeline: GPURenderPipeline;
  private request?: ViewRequest;
  private sampler?: Sampler;
  private scale: ColourScale = { range: [0, 1], diverging: false };

  constructor(
    private readonly stepper: GpuStepper,
    private readonly setup: Case,
  ) {
    const { device } = stepper;
    const format = navigator.gpu.getPreferredCanvasFormat();
    const module = device.createShaderModule({ code: paint });
    const fragment = { module, entryPoint: setup.grid.cells.length === 1 ? "curve" : "map", targets: [{ format }] };
    this.guard = new DeviceGuard(device);
    this.context.configure({ device, format, alphaMode: "premultiplied" });
    this.look = device.createBuffer({
      size: SETTINGS_BYTES + 16 * (LEVELS + 1),
      usage: BUFFER.UNIFORM | BUFFER.COPY_DST,
    });
    this.pipeline = device.createRenderPipeline({ layout: "auto", vertex: { module }, fragment });
  }

  async prepare(request: ViewRequest): Promise<void> {
    const { field, slice } = request;
    if (field !== this.request?.field || slice.axis !== this.request.slice.axis) {
      const sampler = await this.guard.run(() => Sampler.create(this.stepper, this.setup, field, slice.axis));
      this.sampler?.dispose();
      this.sampler = sampler;
    }
    this.request = request;
  }

  paint(view: View, time: number, rescale: boolean): Promise<{ bitmap: ImageBitmap; scale: ColourScale }> {
    const [sampler, request] = [this.sampler as Sampler, this.request as ViewRequest];
    return this.guard.run(async () => {
      sampler.update(view, time, request.slice.index);
      if (rescale) this.scale = scaleFor(this.setup.grid, await sampler.extent());
      this.render(sampler, request);
      const bitmap = this.canvas.transferToImageBitmap();
      await this.stepper.device.queue.onSubmittedWorkDone();
      return { bitmap, scale: this.scale };
    });
  }

  async valueAt(x: number, y: number): Promise<number> {
    const { sampler } = this;
    return sampler ? this.guard.run(() => sampler.value(sampleIndex(sampler.samples, x, y))) : NaN;
  }

  dispose(): void {
    this.sampler?.dispose();
    this.look.destroy();
    this.guard.dispose();
  }

  private render({ samples, buffer }: Sampler, { width, height, pixelRatio, fieldLines }: ViewRequest): void {
    const { device } = this.stepper;
    const { canvas, pipeline, look, scale } = this;
    const dimensions = this.setup.grid.cells.length;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const ink = dimensions === 1 ? CURVE_COLOUR : Array<number>(3).fill(scale.diverging ? 0 : 255);
    const lines = [fieldLines && dimensions === 2 ? FIELD_LINES : 0, pixelRatio * (dimensions === 1 ? 2 : 1)];
    device.queue.writeBuffer(
      look,
      0,
      Float32Array.of(...scale.range, width, height, ...samples, ...lines, ...rgba(ink)),
    );
    device.queue.writeBuffer(look, SETTINGS_BYTES, PALETTES[Number(scale.diverging)]);

    const encoder = device.createCommandEncoder();
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view: this.context.getCurrentTexture().createView(), loadOp: "clear", storeOp: "store" }],
    });
    const entries = [look, buffer].map((bound, binding) => ({ binding, resource: { buffer: bound } }));
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
    pass.draw(3);
    pass.end();
    device.queue.submit([encoder.finish()]);
  }
}
