import { AXES, cellAt, centre } from "../../../src/grid/grid.js";
import { byId, element, inTurns, reporting, showAlert } from "../dom.js";
import type { LessonView } from "../../../src/case/sections/lesson.js";
import { meaningOf } from "../meanings.js";
import type { Engine, LoadedCase, ViewRequest } from "../protocol.js";

type Choice = readonly [label: string, formula: string];

const size = (vector: string): string => `sqrt(${vector}x^2 + ${vector}y^2 + ${vector}z^2)`;

/** The fields on offer, in groups. Any other formula can be typed. */
function fieldChoices({ fluids, columns }: LoadedCase): [group: string, choices: Choice[]][] {
  const plain = (name: string): Choice => [`${name}: ${meaningOf(name, fluids)}`, name];
  const fields = new Set(["Bx", "By", "Bz", ...columns.filter((name) => !name.includes("_"))]);
  const quantitiesOf = (fluid: string): Set<string> =>
    new Set([
      ...columns.filter((column) => column.replace(/_[^_]*$/, "") === fluid),
      ...["n", "p", "ppar", "pperp", "T"].map((quantity) => `${fluid}_${quantity}`),
    ]);
  return [
    [
      "Current",
      [...["Jx", "Jy", "Jz"].map(plain), ["|J|: size of the current density", size("J")], plain("charge_density")],
    ],
    [
      "Fields",
      [
        ...[...fields].map(plain),
        ["|B|: strength of the magnetic field", size("B")],
        ["|E|: strength of the electric field", size("E")],
      ],
    ],
    ...fluids.map(({ name }): [string, Choice[]] => [
      name,
      [
        ...[...quantitiesOf(name)].map(plain),
        [`${name} speed`, size(`${name}_u`)],
        [`${name} anisotropy: p∥/p⊥`, `${name}_ppar/${name}_pperp`],
      ],
    ]),
  ];
}

/** The controls that choose what the worker takes pictures of. */
export class FieldChooser {
  private readonly menu = byId<HTMLSelectElement>("field");
  private readonly formula = byId<HTMLInputElement>("formula");
  private readonly sliceAxis = byId<HTMLSelectElement>("slice-axis");
  private readonly slider = byId<HTMLInputElement>("slice");
  private readonly second = byId<HTMLInputElement>("second");
  private loaded?: LoadedCase;
  private cells = "";
  private field = "";
  private secondField = "";

  /** Asks again, as after a change of the slice. */
  readonly refresh = inTurns(() => this.request());

  constructor(
    private readonly engine: Engine,
    /** Called as another field is asked for. What it returns is called once that is shown. */
    onAnotherField: () => () => void,
    private readonly particles: () => Partial<ViewRequest>,
  ) {
    const choose = reporting(async (formula: string) => {
      showAlert("");
      const onShown = onAnotherField();
      await this.request(formula);
      onShown();
    });
    this.menu.onchange = () => choose(this.menu.value);
    this.formula.onchange = () => choose(this.formula.value);
    this.sliceAxis.onchange = () => (this.placeSlice(), this.refresh());
    this.second.onchange = reporting(() => (showAlert(""), this.request(this.field, this.second.value.trim())));
    for (const id of ["slice", "shown"]) byId(id).addEventListener("input", () => this.refresh());
  }

  /** Where a slice cuts the grid; nothing in fewer than three dimensions. */
  get slice(): { axis: number; position: number } | undefined {
    const [axis, grid] = [Number(this.sliceAxis.value), this.loaded?.grid];
    return grid?.cells.length === 3 ? { axis, position: centre(grid, axis, this.slider.valueAsNumber) } : undefined;
  }

  get view(): LessonView {
    const { field, secondField, slice } = this;
    return {
      field,
      second_field: secondField || undefined,
      slice: slice && AXES[slice.axis],
      slice_at: slice?.position,
    };
  }

  /** Shows the field that is asked for, or the one from before if the case has it. */
  async open(loaded: LoadedCase, opening?: LessonView): Promise<void> {
    const { cells } = loaded.grid;
    this.loaded = loaded;
    const groups = fieldChoices(loaded).map(([label, choices]) =>
      element("optgroup", { label }, ...choices.map(([name, formula]) => new Option(name, formula))),
    );
    this.menu.replaceChildren(...groups);
    byId("slicing").hidden = cells.length < 3;
    if (cells.length < 3 || opening) this.sliceAxis.value = String("xyz".indexOf(opening?.slice ?? "z"));
    if (String(cells) !== this.cells || opening) this.placeSlice(opening?.slice_at);
    this.cells = String(cells);
    const [field, second] = opening ? [opening.field, opening.second_field ?? ""] : [];
    await this.request(field, second)
      .catch(() => this.request(field, ""))
      .catch(() => this.request(cells.length > 1 ? "Jz" : loaded.columns[0], ""));
  }

  close(): void {
    this.loaded = undefined;
  }

  /** By default in the middle. */
  private placeSlice(position?: number): void {
    const [axis, grid] = [Number(this.sliceAxis.value), this.loaded?.grid];
    const cells = grid?.cells[axis] ?? 1;
    const index = grid && position !== undefined && cells > 1 ? cellAt(grid, axis, position) : cells >> 1;
    Object.assign(this.slider, { max: String(cells - 1), value: String(index) });
  }

  private async request(field = this.field, second = this.secondField): Promise<void> {
    const slice = { axis: Number(this.sliceAxis.value), index: Number(this.slider.value) };
    const [before, secondBefore] = [this.field, this.secondField];
    const typed = this.formula.value;
    // A move of the slice, while this is under way, must ask for the new field.
    [this.field, this.secondField] = [field, second];
    // A choice that is made while the case is set up again waits for it.
    if (!this.loaded) return;
    try {
      const isLive = byId<HTMLInputElement>("shown").checked;
      await this.engine.show({ field, second, slice, isLive, ...this.particles() });
    } catch (error) {
      if (this.field === field) this.field = before;
      if (this.secondField === second) this.secondField = secondBefore;
      throw error;
    } finally {
      this.menu.value = this.field;
    }
    const isBeingTyped = document.activeElement === this.formula && (field === before || this.formula.value !== typed);
    if (!isBeingTyped) this.formula.value = this.field;
    if (document.activeElement !== this.second) this.second.value = this.secondField;
  }
}
