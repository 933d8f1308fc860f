import { base64, concatenate, crc32, deflate, utf8 } from "../formats/bytes.js";

function bigEndian(...words: number[]): Uint8Array {
  return Uint8Array.from(words.flatMap((word) => [word >>> 24, word >>> 16, word >>> 8, word]));
}

function chunk(type: string, content: Uint8Array): Uint8Array {
  const body = concatenate([utf8(type), content]);
  return concatenate([bigEndian(content.length), body, bigEndian(crc32(body))]);
}

/** An image of indexed colours as a PNG in a data URL, for an SVG to hold. */
export async function pngUrl(
  width: number,
  height: number,
  palette: number[][],
  indexAt: (x: number, y: number) => number,
): Promise<string> {
  // Each row starts with its filter type, which is 0.
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) rows[y * (width + 1) + x + 1] = indexAt(x, y);
  const png = concatenate([
    Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a),
    chunk("IHDR", concatenate([bigEndian(width, height), Uint8Array.of(8, 3, 0, 0, 0)])),
    chunk("PLTE", Uint8Array.from(palette.flat())),
    chunk("IDAT", await deflate(rows)),
    chunk("IEND", new Uint8Array()),
  ]);
  return `data:image/png;base64,${base64(png)}`;
}
