/** A region's sections in a checkpoint. */
import { InputError } from "../errors.js";
import type { FloatArray, Precision } from "../grid/slabs.js";
import { type Batch, CELL, ID, IDS_A_LOAD, PARTICLE, PLACE } from "../particles/particle.js";
import type { Section, Sections } from "../stepper.js";
import type { Fields } from "./scheme/fields.js";
import type { Mesh } from "./scheme/mesh.js";
import type { Scales } from "./scheme/scales.js";
import { type ShapeName, SHAPES } from "./scheme/settings.js";
import type { Marks } from "./stepper.js";

/** The fields are written in pieces of this many values. */
const PIECE = 1 << 18;
/** A particle's cell and the two halves of its id; and its place, u and weight. */
const [INTEGERS, FLOATS] = [3, 7];

const arrayOf = (precision: Precision): typeof Float32Array | typeof Float64Array =>
  precision === "f32" ? Float32Array : Float64Array;
const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);
const copyOf = (bytes: Uint8Array, from: number, to?: number): ArrayBuffer =>
  new Uint8Array(bytes.subarray(from, to)).buffer;

export function checkRegion(holds: boolean): asserts holds {
  if (!holds) throw new InputError("The checkpoint's region does not fit its case. Resume from an earlier checkpoint.");
}

export interface RegionHeader extends Scales, Marks {
  readonly shape: ShapeName;
  /** Each species' particles, in all processes. */
  readonly counts: readonly number[];
}

export function* headerSections(header: RegionHeader, { E, B }: Fields, precision: Precision): Generator<Section> {
  yield { tag: "region", parts: [new TextEncoder().encode(JSON.stringify(header))] };
  for (const field of [E, B])
    for (let from = 0; from < field.length; from += PIECE)
      yield { tag: "fields", parts: [bytesOf(new (arrayOf(precision))(field.subarray(from, from + PIECE)))] };
}

/** The species and the count, as u32; then each particle's integers, as u32; and then each one's floats. */
export function particleSection({ species, values }: Batch, precision: Precision): Section {
  const count = values.length / PARTICLE;
  const [integers, floats] = [new Uint32Array(2 + INTEGERS * count), new (arrayOf(precision))(FLOATS * count)];
  integers.set([species, count]);
  for (let n = 0, at = 0; n < count; n++, at += PARTICLE) {
    integers[2 + INTEGERS * n] = values[at + CELL];
    integers[3 + INTEGERS * n] = values[at + ID] % IDS_A_LOAD;
    integers[4 + INTEGERS * n] = values[at + ID] / IDS_A_LOAD;
    for (let v = 0; v < FLOATS; v++) floats[FLOATS * n + v] = values[at + PLACE + v];
  }
  return { tag: "particle", parts: [bytesOf(integers), bytesOf(floats)] };
}

/** None if the region had not started. */
export async function readHeader(sections: Sections, speciesCount: number): Promise<RegionHeader | undefined> {
  for await (const bytes of sections.read("region")) {
    // Format 2 had one shape.
    const header = { shape: "linear", ...JSON.parse(new TextDecoder().decode(bytes)) } as RegionHeader;
    checkRegion(
      Number.isInteger(header.substeps) &&
        SHAPES.includes(header.shape) &&
        [header.counts, header.densities].every((list) => list?.length === speciesCount),
    );
    return header;
  }
  return undefined;
}

export async function readFields(sections: Sections, { nodeCount }: Mesh): Promise<Fields> {
  const both = new Float64Array(6 * nodeCount);
  let length = 0;
  for await (const bytes of sections.read("fields")) {
    const values: FloatArray = new (arrayOf(sections.precision))(copyOf(bytes, 0));
    checkRegion(length + values.length <= both.length);
    both.set(values, (length += values.length) - values.length);
  }
  checkRegion(length === both.length);
  return { E: both.subarray(0, 3 * nodeCount), B: both.subarray(3 * nodeCount) };
}

export async function* readParticles(
  sections: Sections,
  { cellCount }: Mesh,
  speciesCount: number,
): AsyncGenerator<Batch> {
  for await (const bytes of sections.read("particle")) {
    const [species, count] = new Uint32Array(copyOf(bytes, 0, 8));
    const [floatsAt, Floats] = [8 + 4 * INTEGERS * count, arrayOf(sections.precision)];
    checkRegion(species < speciesCount && bytes.length === floatsAt + Floats.BYTES_PER_ELEMENT * FLOATS * count);
    const [integers, floats] = [new Uint32Array(copyOf(bytes, 8, floatsAt)), new Floats(copyOf(bytes, floatsAt))];
    const values = new Float64Array(PARTICLE * count);
    for (let n = 0, at = 0; n < count; n++, at += PARTICLE) {
      checkRegion(integers[INTEGERS * n] < cellCount);
      values[at + CELL] = integers[INTEGERS * n];
      values[at + ID] = integers[INTEGERS * n + 1] + IDS_A_LOAD * integers[INTEGERS * n + 2];
      for (let v = 0; v < FLOATS; v++) values[at + PLACE + v] = floats[FLOATS * n + v];
    }
    yield { species, values };
  }
}
