/** Sets of test particles, which feel the fields and change nothing. */
import { parseFormula } from "../../formula/parse.js";
import { pointwise } from "../../formula/pointwise.js";
import type { Program } from "../../formula/program.js";
import { cellCount, type Grid } from "../../grid/grid.js";
import type { Model } from "../../physics/model.js";
import { MOST_CELLS_A_STEP } from "../../tracers/scheme/tracer.js";
import { brief, quoted, suggestion } from "../../words.js";
import { vacantName } from "../quantities.js";
import { LIMITS } from "../schema/limits.js";
import { stepsToReach } from "../steps.js";
import { type Entry, UNKNOWN, VARYING } from "./entry.js";
import { namedAsFiles, readPoint, withinGrid } from "./probes.js";

export interface TracerSet {
  readonly name: string;
  readonly count: number;
  readonly mass: number;
  readonly charge: number;
  readonly kappa?: number;
  /** The number of the fluid that they are drawn from; or else a program of position: their velocity and temperature. */
  readonly source: number | Program;
  /** One point; or a program of position, which is not 0 where they may start. */
  readonly place: readonly number[] | Program;
  readonly startStep: number;
  readonly orbits: number;
  readonly seed: number;
  /** Its history columns: those in flight, and their energy; those that ended in a body, and past an end. */
  readonly columns: readonly string[];
}

const USUAL_ORBITS = 16;
const MOST_CELLS = 2 ** 31;
const OF_POSITION = { ...VARYING.inSpace, inputs: ["x", "y", "z"], rule: "this may depend on x, y and z alone" };

function readSpecies(entry: Entry, { fluids }: Model): Pick<TracerSet, "mass" | "charge" | "kappa" | "source"> {
  const [of, charge, velocity, temperature] = ["of", "charge", "velocity", "temperature"].map((key) => entry.get(key));
  const kappa = entry.get("kappa").given ? entry.get("kappa").real() : undefined;
  if (of.given) {
    const [word, names] = [(of.value as string).trim(), fluids.map(({ name }) => name)];
    const source = names.indexOf(word);
    if (source < 0) of.report(`${quoted(word)} is no fluid; ${suggestion(word, names)}`);
    for (const own of [charge, velocity, temperature].filter(({ given }) => given))
      own.report("is given with of, which takes it from the fluid; remove it, or give mass and charge in place of of");
    return {
      mass: fluids[source]?.mass,
      charge: fluids[source]?.charge,
      kappa: kappa ?? fluids[source]?.kappa,
      source,
    };
  }
  if (entry.get("mass").given && !charge.given) charge.report("is missing; add it beside mass");
  const { linker } = entry.reading;
  const formulas = [0, 1, 2].map((i) => velocity.items()[i]?.restricted(OF_POSITION) ?? parseFormula(0));
  const heat = temperature.restricted(OF_POSITION);
  const outputs = [...formulas, heat === UNKNOWN ? heat : temperature.local(linker)].map((own) => linker.link(own));
  return { mass: entry.get("mass").real(), charge: charge.real(), kappa, source: linker.program(outputs) };
}

function readPlace(entry: Entry, grid: Grid): TracerSet["place"] {
  const [at, where, { linker }] = [entry.get("at"), entry.get("where"), entry.reading];
  if (!at.given) return linker.program([linker.link(where.given ? where.restricted(OF_POSITION) : parseFormula(1))]);
  const point = pointwise(readPoint(at, grid, "a tracer", VARYING.never), [])([]);
  return Array.from(point, (x, axis) => withinGrid(grid, axis, x));
}

function readOrbits(entry: Entry, count: number): number {
  const orbits = entry.wholeNumber(Math.min(count, USUAL_ORBITS));
  if (orbits > count) entry.report(`is more than the ${count} that there are; lower it, or raise count`);
  return orbits;
}

/** A set that gives no seed takes the least that no other has, so that it is a sample of its own. */
function seedsOf(entry: Entry): Map<string, number> {
  const seeds = new Map(entry.named().map(([name, own]) => [name, own.get("seed").wholeNumber()]));
  for (const [name, seed] of seeds) {
    if (!Number.isNaN(seed)) continue;
    let vacant = 1;
    while ([...seeds.values()].includes(vacant)) vacant++;
    seeds.set(name, vacant);
  }
  return seeds;
}

function checkGrid(entry: Entry, grid: Grid, c: number, timeStep: number): void {
  const longest = (MOST_CELLS_A_STEP * Math.min(...grid.spacing)) / c;
  if (timeStep > longest)
    entry.report(
      `tracers need a step in which light crosses ${MOST_CELLS_A_STEP} cells of the grid at most; set time.step = ${brief(0.99 * longest, 3)}`,
    );
  if (cellCount(grid) > MOST_CELLS)
    entry.report(`tracers need a grid of ${brief(MOST_CELLS)} cells at most; use fewer`);
}

/** `taken` are the names of the user's own history columns. */
export function readTracers(
  entry: Entry,
  grid: Grid,
  model: Model,
  timeStep: number,
  taken: readonly string[],
): TracerSet[] {
  if (entry.named().length > 0) checkGrid(entry, grid, model.lightSpeed, timeStep);
  let room: number = LIMITS.tracers;
  const seeds = seedsOf(entry);
  return namedAsFiles(entry, "set of tracers").map(([name, own]) => {
    if (model.fluids.some((fluid) => fluid.name === name)) own.report(`${name} is a fluid's name; rename the tracers`);
    const count = own.get("count").value as number;
    if (count > room)
      own
        .get("count")
        .report(`is ${count}, and a case may have ${LIMITS.tracers} tracers in all; make it ${room} at most`);
    else room -= count;
    return {
      name,
      count,
      ...readSpecies(own, model),
      place: readPlace(own, grid),
      startStep: stepsToReach(own.get("start").real(), timeStep),
      orbits: readOrbits(own.get("orbits"), count),
      seed: seeds.get(name) as number,
      columns: ["particles", "particle_energy", "absorbed", "escaped"].map((kind) =>
        vacantName(`${name}_${kind}`, taken),
      ),
    };
  });
}
