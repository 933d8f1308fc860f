/** An array of 32-bit words that kernels read and write, in a buffer or folded into the rows of a texture. */
import type { Commands } from "./commands.js";
import { BUFFER } from "./device.js";
import type { StorageName, Store } from "./memory.js";

/** A texture's rows have 2^ROW_BITS values, which every device allows. */
export const ROW_BITS = 12;
const ROW = 1 << ROW_BITS;

export class Words {
  readonly store: Store;

  /** Kernels take the words `width` at a time, and so must the host. */
  constructor(
    private readonly commands: Commands,
    private readonly storage: StorageName,
    count: number,
    private readonly width: 1 | 4 = 1,
  ) {
    const format = width === 1 ? "r32uint" : "rgba32uint";
    this.store = commands.memory.store({ storage, rowBits: ROW_BITS }, count / width, format);
  }

  /** After all that was recorded so far. */
  write(values: Uint32Array | Float32Array, first: number): void {
    const { commands, width } = this;
    if (this.storage === "buffer") return commands.write(this.store as GPUBuffer, values, 4 * first);
    commands.submit();
    const row = ROW * width;
    // The rest of a row, then whole rows, and then the start of one.
    for (let done = 0; done < values.length;) {
      const [at, left] = [first + done, values.length - done];
      const length = Math.min(left, row - (at % row));
      const rows = length === row ? Math.floor(left / row) : 1;
      commands.device.queue.writeTexture(
        { texture: this.store as GPUTexture, origin: [(at % row) / width, Math.floor(at / row)] },
        values.slice(done, done + length * rows),
        { bytesPerRow: 4 * length },
        [length / width, rows],
      );
      done += length * rows;
    }
  }

  async read(first: number, count: number): Promise<ArrayBuffer> {
    const { commands } = this;
    if (this.storage === "buffer") return commands.read(this.store as GPUBuffer, 4 * count, 4 * first);
    const row = ROW * this.width;
    const rows = Math.ceil(((first % row) + count) / row);
    const buffer = commands.memory.buffer(4 * row * rows, BUFFER.COPY_SRC | BUFFER.COPY_DST);
    const texels = { texture: this.store as GPUTexture, origin: [0, Math.floor(first / row)] };
    commands.encoder().copyTextureToBuffer(texels, { buffer, bytesPerRow: 4 * row }, [ROW, rows]);
    const bytes = await commands.read(buffer, 4 * count, 4 * (first % row));
    commands.memory.release(buffer);
    return bytes;
  }
}
