/** Frames → panels. */
import { outsideBodies } from "../analysis/bodies.js";
import type { Frame } from "../analysis/frame.js";
import { cropped, cutsFor, describeCuts, type Section, type Window } from "../analysis/section.js";
import { InputError } from "../errors.js";
import type { Cut } from "../grid/grid.js";
import { brief } from "../words.js";
import { extentOf, type Interval } from "./axes.js";
import { bodyOutlines } from "./bodies.js";
import { colourScale, undrawable } from "./colours.js";
import { fluxLines } from "./field-lines.js";
import { linePanel, paddedRange, type Series } from "./lines.js";
import { mapPanel, type Overlay } from "./map.js";
import { regionOutline } from "./outline.js";
import { streamLines, withShares } from "./stream-lines.js";
import { type Panel, withNotes } from "./svg.js";

/** One field of one run, cut down to what is drawn. */
export interface Subject extends Overlay {
  /** Which run it is from. */
  readonly label: string;
  /** The time and the cuts. */
  readonly where: string;
  readonly section: Section;
  /** The positions at which a curve begins anew, after a gap. */
  readonly breaks?: readonly number[];
  /** Whether the cells are bins: a curve is then drawn as steps, and 0 stands for an empty one. */
  readonly isHistogram?: boolean;
}

export interface View {
  readonly cuts: readonly Cut[];
  readonly window?: Window;
  readonly fieldLines?: boolean;
  readonly bodies?: boolean;
}

export function sectionIn(frame: Frame, formula: string, { cuts, window, bodies = true }: View): Section {
  const section = cropped(frame.section(formula, cuts), window);
  return bodies ? section : { ...section, held: undefined };
}

/** The total field's lines, if the snapshots hold it. They are traced where a flux function will not do. */
function linesIn(frame: Frame, { axes }: Section, view: View): Overlay {
  const components = [...axes.map(({ label }) => label), ...view.cuts.map(({ axis }) => "xyz"[axis])];
  try {
    const [across, up, normal] = components.map((axis) => cropped(frame.section(`B${axis}`, view.cuts), view.window));
    const directed = normal !== undefined || across.held !== undefined || frame.columns.includes("B1x");
    if (!directed) return { lines: fluxLines(across, up.values) };
    const lines = streamLines(across, up.values, normal?.values);
    return { lines: normal ? withShares(lines, across, up.values, normal.values) : lines, directed };
  } catch (error) {
    if (error instanceof InputError) return {};
    throw error;
  }
}

/** The field lines, the bodies and the region for any map of a frame that has this section's cells. */
export function overlayOf(frame: Frame, section: Section, view: View): Overlay {
  if (section.axes.length !== 2) return {};
  return {
    ...(view.fieldLines === false ? {} : linesIn(frame, section, view)),
    bodies: section.held && bodyOutlines(frame, section.axes, view.cuts),
    region: regionOutline(frame.info, section.axes, view.cuts),
  };
}

export function describeView(frame: Frame, { cuts }: View): string {
  return `t = ${brief(frame.time, 6)}${describeCuts(cuts)}`;
}

export function subjectOf(
  frame: Frame,
  formula: string,
  label: string,
  given: readonly Cut[] = [],
  fieldLines = true,
  window?: Window,
): Subject & Required<Pick<Overlay, "lines">> {
  const view = { cuts: cutsFor(frame.grid, given), fieldLines, window };
  const section = sectionIn(frame, formula, view);
  return { label, where: describeView(frame, view), section, lines: [], ...overlayOf(frame, section, view) };
}

export interface Look {
  readonly log?: boolean;
  /** For curves: whether the axis along them is logarithmic. */
  readonly logAcross?: boolean;
  /** The values to show, exactly. */
  readonly range?: Interval;
  /** The values to make room for; by default, those of the subjects. */
  readonly extent?: Interval;
  /** What is shown of the fields, where that is not their values. */
  readonly quantity?: string;
  readonly colormap?: string;
  readonly smooth?: boolean;
  /** In place of the one that is made up. */
  readonly title?: string;
  readonly margin?: number;
  readonly width?: number;
  readonly height?: number;
}

export function extentOfSubjects(subjects: readonly Subject[], log?: boolean): Interval {
  return extentOf(
    subjects.map(({ section }) => outsideBodies(section)),
    log,
  );
}

function bodyBands({ axes: [{ faces }], held }: Section): Interval[] {
  const bands: [number, number][] = [];
  held?.forEach((isHeld, n) => {
    if (isHeld && held[n - 1]) bands[bands.length - 1][1] = faces[n + 1];
    else if (isHeld) bands.push([faces[n], faces[n + 1]]);
  });
  return bands;
}

/** A field of one run or several, under the name that the picture gives it. */
export interface Shown {
  readonly name: string;
  readonly subjects: readonly Subject[];
  /** Sentences to stand under it. */
  readonly notes?: readonly string[];
}

function captionOf(names: readonly string[], { quantity }: Look): string {
  if (quantity === undefined) return names.join(", ");
  return names.length > 1 ? quantity : `${quantity} of ${names[0]}`;
}

/** An empty bin gets the least positive number, so that on a logarithmic scale the steps run down out of the picture. */
function stepsOf({ axes: [{ faces }], values }: Section): Pick<Series, "x" | "y"> {
  return {
    x: [...values].flatMap((_, n) => [faces[n], faces[n + 1]]),
    y: [...values].flatMap((value) => [value || Number.MIN_VALUE, value || Number.MIN_VALUE]),
  };
}

function pointsOf({ section, breaks, isHistogram }: Subject): Pick<Series, "x" | "y"> {
  if (isHistogram) return stepsOf(section);
  const [x, y, starts] = [section.axes[0].centres, outsideBodies(section), new Set(breaks)];
  if (starts.size === 0) return { x, y };
  const broken = (values: Float64Array): number[] =>
    [...values].flatMap((value, n) => (starts.has(x[n]) ? [NaN, value] : [value]));
  return { x: broken(x), y: broken(y) };
}

/** Curves in one panel. What they have in common goes in the title, and the rest in the legend. */
export function curvePanel(fields: readonly Shown[], look: Look = {}): Panel {
  const curves = fields.flatMap(({ name, subjects }) => subjects.map((subject) => ({ name, ...subject })));
  const { log, range, extent = extentOfSubjects(curves, log), width, height } = look;
  const varies = (part: "name" | "label" | "where"): boolean => curves.some((curve) => curve[part] !== curves[0][part]);
  const series = curves.map((curve): Series => {
    const parts = (["label", "name", "where"] as const).filter(varies).map((part) => curve[part]);
    return { label: parts.join(", "), ...pointsOf(curve) };
  });
  const common = (["where", "label"] as const).filter((part) => !varies(part)).map((part) => curves[0][part]);
  const [{ section }, ends] = [curves[0], curves.map((curve) => curve.section.axes[0].range)];
  const across = extentOf(ends);
  const panel = linePanel({
    title: look.title ?? common.filter(Boolean).join(": "),
    x: { label: section.axes[0].label, log: look.logAcross, range: across[0] < across[1] ? across : undefined },
    y: {
      label: captionOf(
        fields.map(({ name }) => name),
        look,
      ),
      log,
      range: range ?? (curves[0].isHistogram && !log ? [0, 1.05 * extent[1] || 1] : paddedRange(extent, log)),
    },
    series,
    bodies: bodyBands(section),
    margin: look.margin,
    width,
    height,
  });
  const notes = curves.flatMap(({ section: { values, held }, isHistogram }, n) => {
    const cause = isHistogram ? undefined : undrawable(values, log, held);
    return cause ? [`Left out${series[n].label && ` of ${series[n].label}`}: ${cause}.`] : [];
  });
  return withNotes(panel, notes);
}

/** Lines in one panel, or a map for each subject, all on one scale. */
export async function fieldPanels(name: string, subjects: readonly Subject[], look: Look = {}): Promise<Panel[]> {
  if (subjects[0].section.axes.length === 1) return [curvePanel([{ name, subjects }], look)];
  const { log, range, extent = extentOfSubjects(subjects, log), colormap, smooth, width, height } = look;
  const usual = colourScale(range ?? extent, { log, exact: range !== undefined, colormap });
  // Under orbits, a map leaves the colours to them, unless it needs two for its signs.
  const scale = subjects[0].orbits && !usual.diverging ? { ...usual, colormap: colormap ?? "pale" } : usual;
  return Promise.all(
    subjects.map(({ label, where, ...map }) => {
      const title = [
        [captionOf([name], look), where].filter(Boolean).join(" at "),
        look.title,
        (subjects.length > 1 || look.title === undefined) && label,
      ];
      return mapPanel({ title: title.filter(Boolean).join(": "), ...map, scale, smooth, width, height });
    }),
  );
}
