/** Pictures are SVG: panels side by side. Text takes the colour of the page, or of the document's own style. */
import { escapeXml } from "../words.js";

export interface Panel {
  readonly width: number;
  readonly height: number;
  readonly svg: string;
}

export const FONT = 'font-family="DejaVu Sans, Verdana, sans-serif" font-size="13"';
/** The mean width of a character, in pixels. */
export const CHARACTER = 7.4;

export function pixel(value: number): number {
  return Math.round(100 * Math.max(-1e5, Math.min(1e5, value))) / 100;
}

export function text(
  x: number,
  y: number,
  content: string,
  anchor: "start" | "middle" | "end" = "middle",
  attributes = "",
): string {
  return `<text x="${pixel(x)}" y="${pixel(y)}" text-anchor="${anchor}" fill="currentColor" ${attributes}>${escapeXml(content)}</text>`;
}

export function shortened(content: string, width: number): string {
  const room = Math.floor(width / CHARACTER);
  return content.length > room ? `${content.slice(0, room - 1)}…` : content;
}

/** A path through points, broken wherever one is not finite. */
export function pathThrough(points: readonly (readonly number[])[]): string {
  const isDrawn = (n: number): boolean => n >= 0 && Number.isFinite(points[n][0] + points[n][1]);
  return points.map(([x, y], n) => (isDrawn(n) ? `${isDrawn(n - 1) ? "L" : "M"}${pixel(x)} ${pixel(y)}` : "")).join("");
}

export function stroke(path: string, colour = "currentColor", attributes = ""): string {
  return `<path d="${path}" fill="none" stroke="${colour}" ${attributes}/>`;
}

/** A whole SVG file, with its panels in rows of `columns`. */
export function svgDocument(panels: readonly Panel[], columns = 1): string {
  const width = Math.ceil(Math.max(...panels.map((panel) => panel.width)));
  const height = Math.ceil(Math.max(...panels.map((panel) => panel.height)));
  const [across, down] = [Math.min(columns, panels.length), Math.ceil(panels.length / columns)];
  const size = `width="${across * width}" height="${down * height}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${across * width} ${down * height}" ${FONT} color="#1a1a1a">`,
    `<rect ${size} fill="white"/>`,
    ...panels.map(
      ({ svg }, n) =>
        `<g transform="translate(${(n % columns) * width} ${Math.floor(n / columns) * height})">${svg}</g>`,
    ),
    "</svg>\n",
  ].join("\n");
}
