// The expected values are identities of the method, and the motion of a charge in uniform fields.
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseCase } from "../../src/index.js";
import { fluidOf, momentsOf, SUMS } from "../../src/particles/moments.js";
import { MOMENTUM, PARTICLE } from "../../src/particles/particle.js";
import { lorentzFactor, push } from "../../src/particles/push.js";
import { CpuParticles } from "../../src/region/cpu/particles.js";
import { clearOnWalls, divergence } from "../../src/region/scheme/fields.js";
import { filtered } from "../../src/region/scheme/filter.js";
import { PairLoader } from "../../src/region/scheme/loader.js";
import { Mesh } from "../../src/region/scheme/mesh.js";
import { PLAIN } from "../support/cases.js";
import { largest, total } from "../support/frames.js";

const within = (low, high) => fc.noBias(fc.nat(2 ** 30)).map((n) => low + ((high - low) * n) / (2 ** 30 + 1));
const vector = (size) => fc.tuple(...[0, 1, 2].map(() => within(-size, size)));
const closeTo = (values, digits) => [...values].map((value) => expect.closeTo(value, digits));

function boxOf(boundary, overrides) {
  const { region, model } = parseCase(PLAIN, {
    "grid.cells": [5, 3, 4].slice(0, boundary.length),
    "grid.lower": boundary.map(() => 0),
    "grid.upper": boundary.map((_, axis) => 1 + axis),
    "grid.boundary": boundary,
    "kinetic.particles_per_cell": 2,
    ...overrides,
  });
  return { mesh: new Mesh(region), model };
}
const BOUNDARIES = [1, 2, 3].flatMap((count) =>
  [0, 1].map((first) => ["periodic", "conducting", "periodic", "conducting"].slice(first, first + count)),
);

/** The ion fluid that some pairs make, from its ρ, U and P. */
function reloaded(state, pairs, cell = 0) {
  const { mesh, model } = ONE_CELL;
  const [loader, [fluid]] = [new PairLoader(mesh, model), model.fluids];
  const [w, particles, terms, sums] = [model.layout.count, 2 * PARTICLE, SUMS, SUMS].map((n) => new Float64Array(n));
  w.set(state, fluid.start);
  for (let pair = 0; pair < pairs; pair++) {
    loader.moveTo(0, cell, pair);
    loader.load(0, w, particles, 0);
    for (const at of [0, PARTICLE]) {
      momentsOf(particles, at, 1, terms);
      terms.forEach((term, n) => (sums[n] += term / pairs));
    }
  }
  fluidOf(fluid, sums, mesh.volume, [1, 0, 0], w.fill(0));
  return [...w.subarray(fluid.start, fluid.start + state.length)];
}
const ONE_CELL = boxOf(["periodic"], { "fluids.ion.closure": "tensor", "fluids.ion.mass": 3 });

test("each pair has exactly the fluid's density and current", () =>
  fc.assert(
    fc.property(within(0.1, 9), vector(0.5), within(0, 2), fc.nat(), (rho, U, p, cell) => {
      const found = reloaded([rho, ...U, p, p / 3, 0, p, 0, p / 2], 1, cell);
      expect(found.slice(0, 4)).toEqual(closeTo([rho, ...U], 11));
    }),
  ));

test.each([
  ["full", [0.2, 0.05, -0.03, 0.1, 0.02, 0.15]],
  ["along one line", [0.1, 0.1, 0, 0.1, 0, 0]],
  ["0 along x", [0, 0, 0, 0.2, 0.05, 0.1]],
])("pairs have on average a pressure that is %s", (_, P) => {
  // The noise of 20,000 pairs is 1% of the largest component.
  const found = reloaded([2, 0.03, 0.02, -0.04, ...P], 20000).slice(4);
  expect(largest(found.map((value, n) => value - P[n]))).toBeLessThan(0.03 * largest(P));
});

test("a flow past light is held to 0.95 c", () =>
  expect(reloaded([1, 0, 3, 0, 0.1, 0, 0, 0.1, 0, 0.1], 1).slice(0, 4)).toEqual(closeTo([1, 0, 0.95, 0], 12)));

test("a charge gyrates at qB/γm, on a circle of radius m u/qB", () => {
  const [c, B, steps] = [2, 3, 1000];
  const [u, place] = [Float64Array.of(1.5, 0, 0), [0, 0]];
  const gamma = 1.25;
  const delta = (2 * Math.PI * gamma) / B / steps;
  const heights = Array.from({ length: steps }, () => {
    push(u, 0, [0, 0, 0], [0, 0, B], delta / 2, c);
    place.forEach((_, i) => (place[i] += (u[i] * delta) / gamma));
    return place[1];
  });
  expect([...u, ...place]).toEqual(closeTo([1.5, 0, 0, 0, 0], 4));
  expect(Math.min(...heights)).toBeCloseTo((-2 * 1.5) / B, 4);
});

test("a charge of either sign drifts at E×B/B²", () => {
  for (const kick of [0.1, -0.1]) {
    const [u, mean, steps] = [new Float64Array(3), [0, 0, 0], 20000];
    for (let step = 0; step < steps; step++) {
      push(u, 0, [0.2, 0, 0], [0, 0, 2], kick, 1);
      u.forEach((value, i) => (mean[i] += value / lorentzFactor(u, 0, 1) / steps));
    }
    expect(mean).toEqual(closeTo([0, -0.1, 0], 3));
  }
});

test("B keeps the size of u, E adds to it, and nothing outruns light", () =>
  fc.assert(
    fc.property(vector(50), vector(1e3), within(-2, 2), (start, field, kick) => {
      const [turned, pushed] = [[...start], [...start]];
      push(turned, 0, [0, 0, 0], field, kick, 1);
      push(pushed, 0, field, [0, 0, 0], kick, 1);
      expect(Math.hypot(...turned)).toBeCloseTo(Math.hypot(...start), 10);
      expect(pushed).toEqual(
        closeTo(
          start.map((value, i) => value + 2 * kick * field[i]),
          9,
        ),
      );
      expect(Math.hypot(...pushed) / lorentzFactor(pushed, 0, 1)).toBeLessThan(1);
    }),
  ));

const isOnWall = (mesh, index) => index.some((n, axis) => mesh.sideAt(axis, n) === "wall");

test.each(BOUNDARIES.map((boundary) => [boundary]))("any move in %j obeys the continuity equation", (boundary) => {
  const { mesh, model } = boxOf(boundary);
  const zeros = () => new Float64Array(3 * mesh.nodeCount);
  const [delta, same] = [0.99 * Math.min(...mesh.h), (value) => value];
  const move = fc.property(fc.nat(mesh.cellCount - 1), vector(0.5), vector(3), (cell, offset, u) => {
    const particles = new CpuParticles(mesh, model.fluids[0], 1);
    particles.extend(1);
    particles.values.set([cell, ...offset.map((x, axis) => (axis < boundary.length ? x + 0.5 : 0)), ...u, mesh.volume]);
    const moments = () => {
      const sums = new Float64Array(SUMS * mesh.nodeCount);
      particles.addMoments(undefined, Array(SUMS).fill(same), sums);
      return sums;
    };
    const [before, J] = [moments(), zeros()];
    particles.advance({ E: zeros(), B: zeros() }, delta, same, J);
    const [after, errors] = [moments(), []];
    mesh.forEachNode((node, ...index) => {
      const gain = (after[SUMS * node] - before[SUMS * node]) / mesh.volume;
      if (!isOnWall(mesh, index)) errors.push(gain + delta * divergence(mesh, J, -1, ...index));
    });
    expect(largest(errors)).toBeLessThan(1e-13);
    expect(Math.hypot(...particles.values.subarray(MOMENTUM, MOMENTUM + 3))).toBeCloseTo(Math.hypot(...u), 12);
  });
  fc.assert(move, { numRuns: 60 });
});

test.each([0, 1, 2, 4])("%i passes of the filter each scale a wave by cos²(k h/2)", (passes) => {
  const { mesh } = boxOf(["periodic"], { "kinetic.smoothing": passes });
  const wave = Float64Array.from({ length: 5 }, (_, n) => Math.sin((2 * Math.PI * n) / 5 + 1));
  const gain = Math.cos(Math.PI / 5) ** (2 * passes);
  expect([...filtered(mesh, "charge", wave)]).toEqual(
    closeTo(
      wave.map((value) => gain * value),
      14,
    ),
  );
});

test.each(BOUNDARIES.map((boundary) => [boundary]))("in %j, filtering E does the work of filtering J", (boundary) => {
  const { mesh } = boxOf(boundary, { "kinetic.smoothing": 2 });
  const [E, J] = [1, 2].map((seed) => {
    const field = Float64Array.from(fc.sample(within(-1, 1), { seed, numRuns: 3 * mesh.nodeCount }));
    mesh.forEachNode((node, ...index) => [0, 1, 2].map((i) => mesh.has("E", i, ...index) || (field[3 * node + i] = 0)));
    clearOnWalls(mesh, field);
    return field;
  });
  const work = (a, b) => total(a.map((value, n) => value * b[n]));
  expect(work(filtered(mesh, "E", E), J)).toBeCloseTo(work(E, filtered(mesh, "E", J)), 12);
});
