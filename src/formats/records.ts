/** The container of a checkpoint: a signature, then records that each carry their length and a CRC-32. */
import { type ByteSink, bytesOf, type ByteSource, crc32, FormatError, readExactly, utf8 } from "./bytes.js";

const SIGNATURE = utf8("sixmoment-ckpt\r\n");
/** A record's length and its checksum, each as a little-endian u32. */
const PREFIX_BYTES = 8;

export interface RecordPlace {
  readonly offset: number;
  /** The offset of the next record. */
  readonly end: number;
}

export const FIRST_RECORD = SIGNATURE.length;

export class RecordWriter {
  private offset = 0;

  constructor(private readonly sink: ByteSink) {}

  /** Appends one record, made of several parts. */
  async add(...parts: Uint8Array[]): Promise<void> {
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    const checksum = parts.reduce((crc, part) => crc32(part, crc), crc32(bytesOf(Uint32Array.of(length))));
    const all = [...(this.offset === 0 ? [SIGNATURE] : []), bytesOf(Uint32Array.of(length, checksum)), ...parts];
    await Promise.all(all.map((part) => this.sink.write((this.offset += part.length) - part.length, part)));
  }
}

export async function checkSignature(source: ByteSource): Promise<void> {
  const found = await readExactly(source, 0, SIGNATURE.length);
  if (found.some((byte, n) => byte !== SIGNATURE[n])) throw new FormatError("it is damaged, or not a checkpoint");
}

export async function readRecord(source: ByteSource, offset: number): Promise<RecordPlace & { bytes: Uint8Array }> {
  const prefix = await readExactly(source, offset, PREFIX_BYTES);
  const [length, checksum] = new Uint32Array(prefix.buffer, 0, 2);
  if (length >= 2 ** 31) throw new FormatError("it is damaged (a record is too long)");
  const bytes = await readExactly(source, offset + PREFIX_BYTES, length);
  if (crc32(bytes, crc32(prefix.subarray(0, 4))) !== checksum)
    throw new FormatError("it is damaged (a checksum does not match)");
  return { offset, end: offset + PREFIX_BYTES + length, bytes };
}
