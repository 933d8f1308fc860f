/** The text of the tracers' kernels, and what they bind. */
import formulasCode from "../../../shaders/formulas.wgsl";
import ditherCode from "../../../shaders/particles/dither.wgsl";
import pushCode from "../../../shaders/particles/push.wgsl";
import flightCode from "../../../shaders/tracers/flight.wgsl";
import countKernel from "../../../shaders/tracers/kernels/count.wgsl";
import pushKernel from "../../../shaders/tracers/kernels/push.wgsl";
import bufferCode from "../../../shaders/tracers/storage-buffer.wgsl";
import textureCode from "../../../shaders/tracers/storage-texture.wgsl";
import tracerCode from "../../../shaders/tracers/tracer.wgsl";
import { shaderFor, type Target } from "../../gpu/fluids/shader.js";
import { type Binding, READ, texels, WRITTEN } from "../../gpu/run/commands.js";
import type { StorageName } from "../../gpu/run/memory.js";
import { ROW_BITS } from "../../gpu/run/words.js";
import { pointFormula } from "../../gpu/text/point-formula.js";
import { type Constants, float, vector } from "../../gpu/text/wgsl.js";
import { AXES, BOUNDARIES, face, type Grid, isStretched, width } from "../../grid/grid.js";
import { allPlanes, type Planes } from "../../grid/slabs.js";
import { histogramText } from "../../particles/gpu/histogram.js";
import type { Census } from "../../particles/histogram.js";
import { IN_BODY, IN_FLIGHT, LOST, MOST_TRACER_SUBSTEPS, MOST_TURN, PAST_END } from "../scheme/tracer.js";

export const WORKGROUP = 64;
/** The fate of a tracer that another process has. */
export const ELSEWHERE = 15;

export type BindingName = "fields" | "results" | "tables" | "list" | "tracers" | "pushed";

/** `results` are the leavers or the histogram, and `list` is the status or the weights. */
export function bindingsOf(storage: StorageName): Binding<BindingName>[] {
  const read = (format: GPUTextureFormat): typeof READ => (storage === "buffer" ? READ : texels("read-only", format));
  return [
    { name: "fields", binding: 0, ...read("rgba32float") },
    { name: "results", binding: 3, ...WRITTEN },
    { name: "tables", binding: 4, ...read("r32float") },
    { name: "list", binding: 5, ...READ },
    { name: "tracers", binding: 6, ...read("rgba32uint") },
    { name: "pushed", binding: 7, ...(storage === "buffer" ? WRITTEN : texels("write-only", "rgba32uint")) },
  ];
}

/** The cells' lower faces and widths: constants, or along a stretched axis a table. A missing axis has one cell, 1 wide. */
export function geometryOf(grid: Grid): { code: string; table: Float32Array } {
  const table = [0];
  const functionOf = (name: string, valueAt: typeof width, even: (axis: number) => string, missing: number): string => {
    const values = AXES.map((letter, axis) => {
      if (axis >= grid.cells.length) return float(missing);
      if (!isStretched(grid, axis)) return even(axis);
      for (let index = 0; index < grid.cells[axis]; index++) table.push(valueAt(grid, axis, index));
      return `readTable(${table.length - grid.cells[axis]} + cell.${letter})`;
    });
    return `fn ${name}(cell: vec3i) -> vec3f { return ${vector(values)}; }\n`;
  };
  const evenFace = (axis: number): string =>
    `${float(grid.lower[axis])} + ${float(grid.spacing[axis])} * f32(cell.${AXES[axis]})`;
  const code =
    functionOf("widthsOf", width, (axis) => float(grid.spacing[axis]), 1) + functionOf("facesOf", face, evenFace, 0);
  return { code, table: Float32Array.from(table) };
}

function shaderWith(target: Target, own: Constants, ...files: string[]): string {
  const { grid, model, plan } = target;
  const { background, bodies } = model.formulas;
  const ends = (side: number): string =>
    vector(AXES.map((_, axis) => BOUNDARIES.indexOf(grid.boundary[axis]?.[side] ?? "open")));
  const fates = Object.entries({ IN_FLIGHT, IN_BODY, PAST_END, LOST, ELSEWHERE });
  const constants = {
    WORKGROUP,
    TRACER_ROW_BITS: ROW_BITS,
    ...Object.fromEntries(fates.map(([name, fate]) => [name, `${fate}u`])),
    MOST_TURN: float(MOST_TURN),
    MOST_SUBSTEPS: MOST_TRACER_SUBSTEPS,
    GHOSTS: grid.ghosts,
    CORNERS: 2 ** grid.cells.length,
    LOWER_ENDS: ends(0),
    UPPER_ENDS: ends(1),
    B_VARIABLE: model.layout.B,
    FIELD_QUADS: Math.ceil(((model.layout.B % 4) + 6) / 4),
    ...own,
  };
  const formulas = Object.entries({ backgroundAt: background, bodyAt: bodies }).flatMap(([name, program]) =>
    program ? pointFormula(name, program, AXES, grid.cells.length) : [],
  );
  const storageCode = plan.storage === "buffer" ? bufferCode : textureCode;
  const common = [formulasCode, ...formulas, geometryOf(grid).code, storageCode, pushCode, tracerCode, flightCode];
  return shaderFor(target, constants, ...common, ...files);
}

/** `planes` are this process's. */
export function pushShader(target: Target, { start, end }: Planes): string {
  const IS_SHARED = end - start < allPlanes(target.grid).end;
  return shaderWith(target, { IS_SHARED, OWN_START: start, OWN_PLANES: end - start }, ditherCode, pushKernel);
}

export function countShader(target: Target, census: Census): string {
  const [constants, files] = histogramText(census);
  return shaderWith(target, constants, ...files, countKernel);
}
