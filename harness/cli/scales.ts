/** What `check` says of a start: its scales, and how far it is from balance. */
import type { Case } from "../../src/case/case.js";
import { plasmaFrequency } from "../../src/physics/speeds.js";
import { type Extremes, wasSeen } from "../../src/checks/extremes.js";
import { scalesOf } from "../../src/checks/scales.js";
import { aligned, brief } from "../../src/words.js";

/** Each kind's units with their sizes in SI, from the least. */
const SI_UNITS = {
  speed: { "m/s": 1, "km/s": 1e3 },
  length: { pm: 1e-12, nm: 1e-9, μm: 1e-6, mm: 1e-3, m: 1, km: 1e3 },
  frequency: { "rad/s": 1, "rad/ms": 1e3, "rad/μs": 1e6, "rad/ns": 1e9, "rad/ps": 1e12, "rad/fs": 1e15 },
};

/** A vacuum has no bound on its wave speeds, and no skin depth. */
function valueText(value: number): string {
  return Number.isNaN(value) ? "none" : value < Math.sqrt(Number.MAX_VALUE) ? brief(value, 3) : "∞";
}

export function rangeText(range: Extremes[string], factor = 1): string {
  if (!wasSeen(range)) return "none";
  const ends = [range.least, range.most].map((value) => (value < Number.MAX_VALUE ? brief(value * factor, 3) : "∞"));
  return [...new Set(ends)].join(" to ");
}

/** In the greatest unit of which the range's least end, leaving aside 0 and ∞, is 1 or more. */
function textInSi(range: Extremes[string], factor: number, kind: keyof typeof SI_UNITS): string {
  const end = [range.least, range.most].find((value) => value > 0 && value < Number.MAX_VALUE);
  const [units, value] = [Object.entries(SI_UNITS[kind]), end ? Number(brief(end * factor, 3)) : 1];
  const [symbol, size] = units.findLast(([, own]) => own <= value) ?? units[0];
  return `${rangeText(range, factor / size)} ${symbol}`;
}

function fluidTable({ model, timeStep }: Case, found: Extremes): string[][] {
  const rows = model.fluids.map((fluid) => {
    const own = (quantity: string): Extremes[string] => found[`${fluid.name} ${quantity}`];
    const omega = plasmaFrequency(model, fluid, own("rho").most);
    const depths = [own("skin depth").least, own("skin depth over widest").least];
    const speeds = [own("sound²"), own("flow²")].map(({ most }) => Math.sqrt(most));
    const values = [omega, omega * timeStep, own("gyrofrequency").most, ...depths, ...speeds];
    return [fluid.name, ...values.map(valueText)];
  });
  return [
    ["Fluid", "plasma frequency", "× Δt", "gyrofrequency", "skin depth", "in cells", "sound speed", "flow speed"],
    ...rows,
  ];
}

function rangeTable(setup: Case, found: Extremes): string[][] {
  const { units } = setup;
  const factors = units && { speed: units.speed, length: units.length, frequency: 1 / units.time };
  const rows = scalesOf(setup).map(({ name, kind }) => [
    name,
    rangeText(found[name]),
    kind === "length"
      ? rangeText({ least: found[`${name} over widest`].least, most: found[`${name} over narrowest`].most })
      : "",
    kind && factors ? textInSi(found[name], factors[kind], kind) : "",
  ]);
  return [["Over the grid", "range", "in cells", units ? "in SI" : ""], ...rows];
}

function balanceText(found: Extremes, name: string, left: string, right: string): string {
  const [a, b, difference, sum] = ["left", "right", "difference", "sum"].map((key) => found[`${name} ${key}`].most);
  const scale = Math.max(a, b);
  if (scale < 0) return `${left} and ${right} cannot be compared on so few cells.`;
  if (scale === 0) return `${left} and ${right} are both 0.`;
  const slip = sum < 0.3 * difference ? " They would agree with the opposite sign: look for a slip." : "";
  const share = Math.round((100 * difference) / scale);
  return `${left} reaches ${brief(a, 3)} and ${right} ${brief(b, 3)}; they differ by up to ${share}% of the greater.${slip}`;
}

export function scalesText(setup: Case, found: Extremes): string {
  if (!wasSeen(found["B²"])) return "Every cell is held, so there are no scales to give.";
  const fast = valueText(Math.sqrt(found["fast²"].most));
  return [
    "Scales, from the greatest density, field and speeds at the start:",
    aligned(fluidTable(setup, found)),
    `The fast speed reaches ${fast}, and the light speed is ${brief(setup.model.lightSpeed)}.\n`,
    aligned(rangeTable(setup, found)),
    "\nBalance, which a wave or a pressure gradient may upset on purpose:",
    balanceText(found, "Ampère", "J", "∇×B"),
    balanceText(found, "Ohm", "E", "the ions' −u×B"),
  ].join("\n");
}
