import uPlot from "uplot";
import { brief } from "../../src/words.js";
import { byId } from "./dom.js";
import type { LoadedCase } from "./protocol.js";

interface Curves {
  readonly names: readonly string[];
  readonly rows: (readonly number[])[];
}

/** A history column against time, beside the same column of the run before. */
export class HistoryChart {
  private readonly holder = byId("chart");
  private readonly menu = byId<HTMLSelectElement>("column");
  private readonly plot: uPlot;
  private current: Curves = { names: [], rows: [] };
  private previous?: Curves;
  private end = 1;

  constructor() {
    const colour = (name: string) => (): string => getComputedStyle(this.holder).getPropertyValue(name);
    const axis = {
      stroke: colour("--text"),
      grid: { stroke: colour("--rule"), width: 1 },
      ticks: { stroke: colour("--rule") },
    };
    const value = (_: uPlot, number: number | null): string => (number === null ? "–" : brief(number, 5));
    const labels = (_: uPlot, ticks: number[]): string[] => ticks.map((tick) => brief(tick, 7));
    const series: uPlot.Series[] = [
      { label: "t", value },
      { label: "this run", stroke: colour("--accent"), width: 2, spanGaps: true, points: { show: false }, value },
      {
        label: "the run before",
        stroke: colour("--faint"),
        width: 2,
        dash: [6, 4],
        spanGaps: true,
        points: { show: false },
        value,
      },
    ];
    const scales: uPlot.Scales = { x: { time: false, range: () => [0, this.end] } };
    const axes = [
      { ...axis, values: labels, size: 30 },
      { ...axis, values: labels, size: 84 },
    ];
    this.plot = new uPlot(
      { width: 300, height: 230, series, scales, axes, cursor: { drag: { x: false } } },
      [[], [], []],
      this.holder,
    );
    this.menu.onchange = () => this.draw();
    new ResizeObserver(() =>
      requestAnimationFrame(() => this.plot.setSize({ width: this.holder.clientWidth, height: 230 })),
    ).observe(this.holder);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.plot.redraw(false, true));
  }

  open({ historyNames: names, ownColumn = "magnetic_energy", end }: LoadedCase): void {
    const isAlike = String(names) === String(this.current.names);
    const chosen = isAlike ? this.menu.value : ownColumn;
    if (this.current.rows.length > 1) this.previous = this.current;
    if (!isAlike) this.previous = undefined;
    this.current = { names, rows: [] };
    this.end = end;
    this.menu.replaceChildren(...names.slice(2).map((name) => new Option(name)));
    this.menu.value = chosen;
    this.draw();
  }

  add(rows: readonly (readonly number[])[]): void {
    for (const row of rows) this.current.rows.push(row);
    if (rows.length > 0) this.draw();
  }

  private draw(): void {
    const tableOf = ({ names, rows }: Curves = { names: [], rows: [] }): uPlot.AlignedData => {
      const column = names.indexOf(this.menu.value);
      return [rows.map(([time]) => time), rows.map((row) => (Number.isFinite(row[column]) ? row[column] : null))];
    };
    this.plot.setData(uPlot.join([tableOf(this.current), tableOf(this.previous)]));
    this.holder.setAttribute(
      "aria-label",
      `${this.menu.value} against time, ${this.previous ? "with" : "without"} the run before`,
    );
  }
}
