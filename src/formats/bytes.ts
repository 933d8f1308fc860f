import type { FloatArray, Precision } from "../grid/slabs.js";

/** A file that is not what it should be. The caller adds its name. */
export class FormatError extends Error {}

/** A whole file from a later release. */
export class NewerFormatError extends FormatError {
  constructor(version: number, known: number) {
    super(
      `it is from a newer version of sixmoment (format ${version}; this one reads up to ${known}). Upgrade sixmoment`,
    );
  }
}

export interface ByteSource {
  readonly size: number;
  /** Fresh bytes, at the start of their buffer. */
  read(offset: number, length: number): Promise<Uint8Array>;
}

export interface ByteSink {
  write(offset: number, bytes: Uint8Array): Promise<void>;
}

export const VALUE_BYTES = { f32: 4, f64: 8 } as const;

export function floatsOf({ buffer, byteOffset, length }: Uint8Array, precision: Precision): FloatArray {
  return precision === "f32"
    ? new Float32Array(buffer, byteOffset, length / 4)
    : new Float64Array(buffer, byteOffset, length / 8);
}

/** Little-endian, as every machine with WebGPU is. */
export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

export function base64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** In zlib's format. Text is taken as UTF-8. */
export async function deflate(content: string | Uint8Array<ArrayBuffer>): Promise<Uint8Array> {
  const stream = new Blob([content]).stream().pipeThrough(new CompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export function concatenate(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((offset, part) => (whole.set(part, offset), offset + part.length), 0);
  return whole;
}

export async function readExactly(source: ByteSource, offset: number, length: number): Promise<Uint8Array> {
  if (!(length >= 0 && offset + length <= source.size)) throw new FormatError("it is cut short");
  return source.read(offset, length);
}

export function memorySource(bytes: Uint8Array): ByteSource {
  return {
    size: bytes.length,
    read: async (offset, length) => new Uint8Array(bytes.subarray(offset, offset + length)),
  };
}

/** The bytes that a writer puts in a sink. */
export async function writeToMemory(write: (sink: ByteSink) => Promise<void>): Promise<Uint8Array<ArrayBuffer>> {
  const parts: [number, Uint8Array][] = [];
  await write({ write: async (offset, bytes) => void parts.push([offset, bytes]) });
  return concatenate(parts.sort((a, b) => a[0] - b[0]).map(([, bytes]) => bytes));
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** The CRC-32 of zlib and PNG, going on from `previous`. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  let crc = ~previous;
  for (let n = 0; n < bytes.length; n++) crc = CRC_TABLE[(crc ^ bytes[n]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
