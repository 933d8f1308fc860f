import { DISSIPATIONS, LIMITERS } from "../../src/physics/model.js";
import { byId, element } from "./dom.js";
import type { LiveSettings, LoadedCase } from "./protocol.js";

/** Far below any time step: relaxation at once. */
const PROMPT = "1e-5";

/** The controls that act while it runs. They show the settings in force, which the case's own events change too. */
export class Controls {
  private fluids: { relaxes: HTMLInputElement; time: HTMLInputElement }[] = [];
  private shown = "";

  constructor(private readonly change: (key: string, value: string) => void) {
    for (const [id, options] of [["limiter", LIMITERS] as const, ["dissipation", DISSIPATIONS] as const]) {
      const menu = byId<HTMLSelectElement>(id);
      menu.append(...options.map((option) => new Option(option)));
      menu.onchange = () => this.change(`scheme.${id}`, menu.value);
    }
  }

  open({ fluids }: LoadedCase): void {
    this.shown = "";
    this.fluids = [];
    const rows = fluids.map(({ name, isAnisotropic }) => {
      const relaxes = element("input", { type: "checkbox" });
      const time = element("input", { value: PROMPT, size: 7, ariaLabel: `Relaxation time of ${name}` });
      const apply = (): void => this.change(`fluids.${name}.relaxation_time`, relaxes.checked ? time.value : "none");
      relaxes.onchange = apply;
      time.onchange = () => ((relaxes.checked = true), apply());
      this.fluids.push({ relaxes, time });
      if (!isAnisotropic) return element("p", { className: "hint" }, `${name}: always isotropic`);
      return element(
        "div",
        { className: "row spread" },
        element("label", {}, relaxes, ` Relax ${name} to isotropy`),
        element("span", {}, "in ", time),
      );
    });
    byId("fluids").replaceChildren(...rows);
  }

  show(settings: LiveSettings): void {
    if (JSON.stringify(settings) === this.shown) return;
    this.shown = JSON.stringify(settings);
    this.fluids.forEach(({ relaxes, time }, s) => {
      const value = settings.relaxationTimes[s];
      relaxes.checked = value < Infinity;
      if (relaxes.checked && Number(time.value) !== value) time.value = String(value);
    });
    byId<HTMLSelectElement>("limiter").value = settings.limiter;
    byId<HTMLSelectElement>("dissipation").value = settings.dissipation;
  }

  /** Puts the controls back at the next status, after a change that was refused. */
  doubt(): void {
    this.shown = "";
  }
}
