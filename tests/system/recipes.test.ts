import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openRun, readExport } from "../../src/node/index.js";
import { expectExit, start, textOf } from "../support/cli.js";
import { largest, total } from "../support/frames.js";
import { PYTHON, withPython } from "../support/python.js";
import { userFolder } from "../support/user.js";

const RECIPES = readFileSync("docs/recipes.md", "utf8").split(/^## /m).slice(1);
const followed = [];

/** Runs a recipe with some of its text replaced. Each picture is written as its numbers too. */
async function follow(heading, replacements) {
  let recipe = RECIPES.find((text) => text.startsWith(heading));
  for (const [large, small] of Object.entries(replacements)) {
    expect(recipe).toContain(large);
    recipe = recipe.replace(large, small);
  }
  const place = userFolder();
  for (const [, language, code] of recipe.matchAll(/^```(sh|python)\n(.*?)^```/gms)) {
    const plots = code.replaceAll("\\\n", "").match(/^sixmoment plot .*/gm) ?? [];
    const script = [code, ...plots.map((line) => line.replace(".png", ".csv"))].join("\n");
    expectExit(await start(...(language === "sh" ? ["sh", ["-ec", script]] : [PYTHON, ["-c", code]]), place).done, 0);
  }
  const rowsOf = (file) => {
    const [names, ...rows] = textOf(place.cwd, file)
      .trim()
      .split("\n")
      .map((line) => line.match(/"[^"]*"|[^,]+/g));
    return rows.map((row) =>
      Object.fromEntries(names.map((name, n) => [name, Number.isNaN(+row[n]) ? row[n] : +row[n]])),
    );
  };
  const path = (name) => join(place.cwd, name);
  return { rowsOf, path, historyOf: async (name) => (await openRun(path(name))).history() };
}

function recipe(heading, replacements, check) {
  followed.push(heading);
  test(heading, async () => check(await follow(heading, replacements)));
}

withPython("the recipes", () => {
  recipe("Ohm's law", { "[128,64]": "[32,64]" }, ({ rowsOf }) => {
    const rows = rowsOf("ohm.csv");
    const [edge, centre] = [rows[0], rows[rows.length / 2]];
    expect(Math.abs(centre.total / centre.Ez - 1)).toBeLessThan(0.1);
    expect(centre.pressure / centre.Ez).toBeGreaterThan(0.8);
    expect(Math.abs(edge.convection / edge.Ez - 1)).toBeLessThan(0.1);
  });

  recipe("A scan", { "[32,48]": "[16,24]", "time.end=500": "time.end=300" }, async ({ rowsOf, historyOf }) => {
    const table = rowsOf("guide/scan.csv");
    expect(table.map((row) => row["define.guide"])).toEqual([0, 1, 2]);
    for (const { folder, reconnected_flux: last, "define.guide": guide } of table) {
      const rows = rowsOf("rates.csv").filter(({ run }) => run === `guide = ${guide}`);
      const rate = (n) => (rows[n]["rate over B0 vA"] * 0.07 ** 2) / Math.sqrt(1.225);
      const gained = total(rows.slice(1).map(({ t }, n) => ((t - rows[n].t) * (rate(n) + rate(n + 1))) / 2));
      const [first] = (await historyOf(`guide/${folder}`)).get("reconnected_flux");
      expect(gained / (last - first)).toBeCloseTo(1, 1);
    }
    expect(new Set(table.map((row) => row.reconnected_flux)).size).toBe(3);
  });

  recipe("An ω-k diagram", { "[512]": "[256]", "[64]": "[32]", "end = 200": "end = 100" }, ({ rowsOf }) => {
    const rows = rowsOf("waves.csv").map(({ k, omega, '"By, Bz"': power }) => ({ k, omega, power }));
    const step = (2 * Math.PI) / 100.5;
    // Negative frequencies are the other sense of rotation. With its denominators cleared, the relation is a quartic.
    const quartic = (k, w) => (w * w - k * k) * (w + 0.4) * (w - 1.6) - w * (w - 1.6) - 4 * w * (w + 0.4);
    const fine = Array.from({ length: 10_000 }, (_, n) => (n - 4999.5) / 1000);
    for (const k of new Set(rows.map((row) => row.k).filter((k) => Math.abs(k) > 1.5 && Math.abs(k) < 3))) {
      const roots = fine.filter((w) => quartic(k, w) * quartic(k, w + 1e-3) < 0).map(Math.abs);
      expect(roots).toHaveLength(4);
      for (const root of roots) {
        const near = rows.filter((row) => row.k === k && Math.abs(row.omega - root) < 3 * step);
        const peak = near.reduce((best, row) => (row.power > best.power ? row : best));
        expect(Math.abs(peak.omega - root), `k = ${k}, ω = ${root}`).toBeLessThan(step);
      }
    }
  });

  recipe("The frequency spectrum", { "end = 300": "end = 100" }, ({ rowsOf }) => {
    const rows = rowsOf("frequencies.csv");
    /** The mean frequency and the variance of a band. */
    const line = (name, low, high) => {
      const band = rows.filter(({ omega }) => omega > low && omega < high);
      const power = total(band.map((row) => row[name]));
      return [total(band.map((row) => row.omega * row[name])) / power, power * (rows[1].omega - rows[0].omega)];
    };
    const [plasma, variance] = line("Ez", 0.5, 1.5);
    expect(plasma).toBeCloseTo(1, 2);
    // The push's kinetic energy passes wholly to the field, whose amplitude is then 5e-4.
    expect(variance / (5e-4 ** 2 / 2)).toBeCloseTo(1, 1);
    expect(line("Ex", 0.3, 1.05)[0]).toBeCloseTo(Math.hypot(1, 0.375) - 0.375, 2);
    expect(line("Ex", 1.05, 2)[0]).toBeCloseTo(Math.hypot(1, 0.375) + 0.375, 2);
  });

  const smaller = { "run turbulence": "run turbulence --set 'grid.cells=[30,30]' --set time.end=100" };
  recipe("A spectrum", smaller, async ({ rowsOf, historyOf }) => {
    const [rows, history] = [rowsOf("spectrum.csv"), await historyOf("turbulence")];
    const integral = (name) => rows[1].k * total(rows.map((row) => row[name]));
    expect(integral("magnetic") / history.get("magnetic_energy").at(-1)).toBeCloseTo(1, 5);
    expect(integral("ions") / history.get("ion_kinetic_energy").at(-1)).toBeCloseTo(1, 5);
  });

  recipe("A flight", { "run mercury": "run mercury --set 'grid.cells=[26,14,14]'" }, ({ rowsOf }) => {
    const rows = rowsOf("flight.csv")
      .map(Object.values)
      .map(([, B, n, u]) => ({ B, n, u }));
    const [wind, last] = [rows[0], rows.at(-1)];
    // The wind's ram pressure is 14.3 nPa; and the dipole alone has about 110 nT where the flight ends.
    expect((1.6726e-27 * wind.n * 1e6 * (1e3 * wind.u) ** 2) / 14.3e-9).toBeCloseTo(1, 1);
    expect(last.B).toBeGreaterThan(100);
    expect(last.B).toBeLessThan(250);
    const shocked = rows.find(({ u }) => u < wind.u / 2);
    expect(shocked.n).toBeGreaterThan(1.5 * wind.n);
    expect(shocked.B).toBeGreaterThan(1.5 * wind.B);
  });

  /** The mean of a function of a histogram's rows. */
  const meanOver = (rows, name, of) =>
    total(rows.map((row) => row[name] * of(row))) / total(rows.map((row) => row[name]));

  const fewer = { "output.every=1": "output.every=7 --set time.end=28 --set kinetic.particles_per_cell=256" };
  recipe("The two-stream vortex", fewer, async ({ rowsOf, path }) => {
    const [rows, run] = [rowsOf("vortex.csv"), await openRun(path("beams"))];
    // Each frame of a GIF starts with a comma and its offset, which is 0.
    expect(readFileSync(path("vortex.gif"), "latin1").split("\0,\0\0\0\0")).toHaveLength(1 + run.times.length);
    // The mean density is 1.
    expect((total(rows.map((row) => row.electrons)) * 0.6) / rows.length).toBeCloseTo(1, 3);

    // The hole is a positive charge, so the beams pass round it faster than they move anywhere else.
    const columns = Array.from({ length: 8 }, (_, part) => rows.filter((_, n) => (n % 64) >> 3 === part));
    const slow = columns.map((own) => total(own.filter(({ vx }) => Math.abs(vx) < 0.05).map((row) => row.electrons)));
    const spread = columns.map((own) => meanOver(own, "electrons", ({ vx }) => vx * vx));
    const hole = spread.indexOf(Math.max(...spread));
    expect(slow[hole]).toBeLessThan(slow[(hole + 4) % 8] / 5);

    // The field's energy, Ex²/2, is what the beams have lost.
    const energy = (vx) => 1 / Math.sqrt(1 - vx * vx) - 1;
    const { axes, values } = await run.distribution("rightward", 0);
    const left = (await run.distribution("leftward", 0)).values;
    const start = Array.from(values, (f, n) => ({
      f: f + left[n],
      vx: axes[1].centres[Math.floor(n / axes[0].cells)],
    }));
    const lost = meanOver(start, "f", ({ vx }) => energy(vx)) - meanOver(rows, "electrons", ({ vx }) => energy(vx));
    expect(lost / ((await run.history()).get("Ex_squared").at(-1) / 2)).toBeCloseTo(1, 1);
  });

  const nearWall = {
    "time.end=180": "time.end=100 --set 'grid.lower=[26]' --set 'grid.cells=[112]' --set kinetic.particles_per_cell=64",
  };
  recipe("The ions that a shock reflects", nearWall, ({ rowsOf }) => {
    const rows = rowsOf("reflected.csv").map((row) => ({ ...row, v: row["vx/wind"] }));
    // With a compression of 2.43, from the jump conditions, the front leaves the wall at 1/1.43 of the wind's speed.
    const [speed, gyroradius] = [1 / 1.43, 2.1];
    const front = 40 - 100 * 0.105 * speed;
    const between = (low, high) => rows.filter(({ x }) => x > front + low && x < front + high);
    const outrunning = (some) => meanOver(some, "ions", ({ v }) => v < -speed);
    const [wind, foot, behind] = [between(-6, -gyroradius), between(-1, 1), between(1, 6)];
    expect(meanOver(wind, "ions", ({ v }) => v)).toBeCloseTo(1, 1);
    expect(outrunning(wind)).toBe(0);
    expect(outrunning(foot)).toBeGreaterThan(0.03);
    // They come back faster than any ion of the wind, whose thermal speed is 0.17 of its own.
    expect(meanOver(behind, "ions", ({ v }) => v > 2)).toBeGreaterThan(0.005);
  });

  const coarser = {
    "time.end=200":
      "time.end=200 --set 'grid.cells=[48,36]' --set 'kinetic.cells=[60,24]' --set kinetic.particles_per_cell=16",
  };
  recipe("The electrons at the X point", coarser, ({ rowsOf }) => {
    const rows = rowsOf("electrons.csv");
    // In each direction, over its value at the start: T/m = B0²/12/0.04.
    const [[along, across], [inflowAlong, inflowAcross]] = ["x_point", "inflow"].map((name) =>
      [(row) => row.v_par ** 2, (row) => row.v_perp ** 2 / 2].map((of) => meanOver(rows, name, of) / (0.01 / 0.48)),
    );
    // Both start at 1. The inflow is heated along B alone, and the X point most across it.
    expect(inflowAcross).toBeLessThan(1.1);
    expect(inflowAlong / inflowAcross).toBeGreaterThan(1.5);
    expect(across).toBeGreaterThan(1.5);
    expect(across).toBeGreaterThan(along);
  });

  const shorter = {
    "[32,32]": "[16,24]",
    "[64,64]": "[32,48]",
    "time.end=100": "time.end=20",
    "time.end=300": "time.end=100",
  };
  recipe("A coarse run", shorter, async ({ historyOf }) => {
    const [coarse, fine] = [await historyOf("coarse"), await historyOf("fine")];
    const gained = coarse.get("reconnected_flux").at(-1) - coarse.get("reconnected_flux")[0];
    expect(Math.abs(fine.get("reconnected_flux")[0] - coarse.get("reconnected_flux").at(-1))).toBeLessThan(gained / 5);
    expect(fine.get("total_energy")[0] / coarse.get("total_energy").at(-1)).toBeCloseTo(1, 2);
  });

  recipe("A start from a file", { "[64,64]": "[30,30]" }, async ({ path }) => {
    const { columns } = await readExport(path("result.nc"), 0);
    const [x, y, Bz] = ["x", "y", "Bz"].map((name) => columns.get(name));
    const ring = (n) => 0.1 + 0.02 * Math.exp(-(((Math.hypot(x[n] - 25, y[n] - 20) - 10) / 4) ** 2));
    // Linear interpolation errs by up to f″ (Δx² + Δy²)/8.
    expect(largest(Bz.map((value, n) => value - ring(n)))).toBeLessThan(1e-4);
  });

  test("are all followed", () => expect(followed).toHaveLength(RECIPES.length));
});
