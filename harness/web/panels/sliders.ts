import { tickStep } from "d3-array";
import { multiple } from "../../../src/case/steps.js";
import { brief } from "../../../src/words.js";
import { byId, element, inTurns, sleep } from "../dom.js";
import type { LiveSettings, LoadedCase, Slider } from "../protocol.js";

/** Each value that a dragged slider sends is an event in the case, and a case has room for only so many. */
const DRAG = { milliseconds: 150, mostEventShare: 0.5 };

export interface SliderTarget {
  /** Whether a slider would now act on the run, and not start it again. */
  actsAtOnce(slider: Slider): boolean;
  set(slider: Slider, value: number): Promise<void>;
}

interface Row {
  readonly inputs: readonly HTMLInputElement[];
  /** Whether it is ahead of the run, which must then not put it back. */
  isAhead(): boolean;
}

/** The case's `[controls]`. They show the values in force, which the case's own events change too. */
export class Sliders {
  private rows: Row[] = [];
  private form = "";
  private settings?: LiveSettings;

  constructor(private readonly target: SliderTarget) {}

  open({ sliders }: LoadedCase): void {
    // A slider that started the run again keeps the focus.
    if (JSON.stringify(sliders) === this.form) return;
    this.form = JSON.stringify(sliders);
    // The last case's values do not fit the new sliders, and a box that loses the focus would show them.
    [this.rows, this.settings] = [[], undefined];
    byId("sliders").replaceChildren(...sliders.map((slider, n) => this.build(slider, `slider-${n}`)));
  }

  show(settings: LiveSettings): void {
    this.settings = settings;
    this.rows.forEach(({ inputs: [range, box], isAhead }, n) => {
      if (isAhead()) return;
      range.value = String(settings.sliders[n]);
      if (box !== document.activeElement) box.value = brief(settings.sliders[n], 6);
    });
  }

  private build(slider: Slider, id: string): HTMLElement {
    const { label, min, max, isLive } = slider;
    const roundStep = tickStep(min, max, 100);
    const step = (max - min) / Math.round((max - min) / roundStep);
    // A step that rounding made too long would put the upper end out of reach.
    const range = element("input", {
      id,
      type: "range",
      min: String(min),
      max: String(max),
      step: String(step * (1 - 1e-12)),
    });
    const box = element("input", { size: 6, ariaLabel: `The value of ${slider.name}` });
    const state = { isDragged: false, wanted: undefined as number | undefined, sent: NaN };

    const flush = inTurns(async () => {
      const { wanted } = state;
      if (wanted === undefined) return;
      const began = performance.now();
      try {
        if (wanted !== state.sent) await this.target.set(slider, (state.sent = wanted));
      } finally {
        if (state.wanted === wanted) state.wanted = undefined;
        if (!state.isDragged) state.sent = NaN;
        if (this.settings) this.show(this.settings);
      }
      if (state.isDragged) await sleep(Math.max(DRAG.milliseconds, performance.now() - began));
    });
    const send = (value: number): void => ((state.wanted = value), flush());
    const position = (): number => {
      const end = [min, max].find((value) => Math.abs(range.valueAsNumber - value) < step / 2);
      return end ?? multiple(Math.round(range.valueAsNumber / roundStep), roundStep);
    };

    range.oninput = () => {
      state.isDragged = true;
      box.value = brief(position(), 6);
      if (this.target.actsAtOnce(slider) && (this.settings?.eventShare ?? 0) < DRAG.mostEventShare) send(position());
    };
    range.onchange = () => ((state.isDragged = false), send(position()));
    // A drag that ends where it began gives no change event.
    range.onblur =
      range.onlostpointercapture =
      range.onpointerup =
        () => state.isDragged && setTimeout(() => (state.isDragged = false));
    box.onchange = () => {
      const typed = box.value.trim() ? Number(box.value.replace(",", ".")) : NaN;
      box.setCustomValidity(typed >= min && typed <= max ? "" : `Give a number from ${brief(min)} to ${brief(max)}.`);
      if (box.reportValidity()) send(typed);
    };
    box.onblur = () => (box.setCustomValidity(""), this.settings && this.show(this.settings));

    this.rows.push({ inputs: [range, box], isAhead: () => state.isDragged || state.wanted !== undefined });
    const tag = element("span", { className: isLive ? "tag live" : "tag" }, isLive ? "acts at once" : "starts again");
    return element("div", { className: "slider" }, element("label", { htmlFor: id }, label), tag, range, box);
  }
}
