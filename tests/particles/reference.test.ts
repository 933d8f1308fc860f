// The expected values are identities of the method, and the motion of a charge in uniform fields.
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseCase } from "../../src/index.js";
import { WideSums } from "../../src/particles/exact-sums.js";
import { MOMENTUM, PLACE } from "../../src/particles/particle.js";
import { lorentzFactor, push } from "../../src/particles/push.js";
import { dot } from "../../src/physics/variables.js";
import { sumMoments } from "../../src/region/cpu/moments.js";
import { nodeDensity } from "../../src/region/measures.js";
import { advanceParticle } from "../../src/region/scheme/advance.js";
import { clearOnWalls, divergence } from "../../src/region/scheme/fields.js";
import { filtered } from "../../src/region/scheme/filter.js";
import { gather } from "../../src/region/scheme/gather.js";
import { Mesh } from "../../src/region/scheme/mesh.js";
import { SHAPES, WALLS } from "../../src/region/scheme/settings.js";
import { Stencil } from "../../src/region/scheme/shape.js";
import { SOLO } from "../../src/run/team.js";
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
    "kinetic.shape": "linear",
    ...overrides,
  });
  return { mesh: new Mesh(region, region.shape), model };
}
const BOUNDARIES = [1, 2, 3].flatMap((count) =>
  [0, 1].map((first) => ["periodic", "conducting", "periodic", "conducting"].slice(first, first + count)),
);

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

const SETTINGS = SHAPES.flatMap((shape) => WALLS.map((walls) => ({ "kinetic.shape": shape, "kinetic.walls": walls })));
const BOXES = BOUNDARIES.flatMap((boundary) => SETTINGS.map((settings) => [boundary, settings]));
const isOnWall = (mesh, index) => index.some((n, axis) => mesh.sideAt(axis, n) === "wall");
const particleIn = (mesh, cell, offset, u) =>
  Float64Array.of(cell, ...offset.map((x, axis) => (axis < mesh.dimensions ? x + 0.5 : 0)), ...u, mesh.volume, 0);

/** A substep of one particle of unit charge: whether it stays, and its current. */
function advanced(mesh, particle, delta, E = new Float64Array(3 * mesh.nodeCount), k = 1) {
  const [J, felt] = [new WideSums(E.length, 1e3), { E, B: E.map(() => 0) }];
  const stays = advanceParticle({ stencil: new Stencil(mesh), felt, J, delta, c: 1 }, { charge: 1, k }, particle, 0);
  return { stays, J: J.take(new Float64Array(E.length)) };
}

test.each(BOXES)("any move in %j with %j obeys the continuity equation", (boundary, settings) => {
  const { mesh } = boxOf(boundary, settings);
  const delta = 0.99 * Math.min(...mesh.h);
  const chargeOf = (particles) => nodeDensity(mesh, [sumMoments(mesh, 1, () => particles, SOLO)], [1]);
  const move = fc.property(fc.nat(mesh.cellCount - 1), vector(0.5), vector(3), (cell, offset, u) => {
    const particle = particleIn(mesh, cell, offset, u);
    const before = chargeOf([particle]);
    const { stays, J } = advanced(mesh, particle, delta);
    const [after, errors] = [chargeOf(stays ? [particle] : []), []];
    mesh.forEachNode((node, ...index) => {
      if (!isOnWall(mesh, index)) errors.push(after[node] - before[node] + delta * divergence(mesh, J, -1, ...index));
    });
    expect(largest(errors)).toBeLessThan(1e-13);
    expect(stays || settings["kinetic.walls"] === "absorbing").toBe(true);
    expect(Math.hypot(...particle.subarray(MOMENTUM, MOMENTUM + 3))).toBeCloseTo(Math.hypot(...u), 12);
  });
  fc.assert(move, { numRuns: 60 });
});

test.each(BOXES)("in %j with %j, the work of E on a particle is that on its current", (boundary, settings) => {
  const { mesh } = boxOf(boundary, settings);
  const E = Float64Array.from(fc.sample(within(-1, 1), { seed: 1, numRuns: 3 * mesh.nodeCount }));
  const work = fc.property(fc.nat(mesh.cellCount - 1), vector(0.49), vector(1), (cell, offset, u) => {
    const [particle, stencil, felt] = [particleIn(mesh, cell, offset, u), new Stencil(mesh), new Float64Array(3)];
    stencil.moveTo(cell);
    stencil.weigh(particle, PLACE);
    gather(stencil, "E", E, felt);
    const { J } = advanced(mesh, particle, 1e-7, E, 0);
    expect(total(J.map((value, n) => value * E[n]))).toBeCloseTo(dot(felt, 0, u, 0) / lorentzFactor(u, 0, 1), 5);
  });
  fc.assert(work, { numRuns: 30 });
});

test("a wide sum keeps a term that is 1e-20 of the others, in any order", () =>
  fc.assert(
    fc.property(fc.array(within(-1, 1), { minLength: 2, maxLength: 50 }), (large) => {
      const terms = [...large, 1e-20, ...large.map((value) => -value)];
      const [forward, backward] = [terms, terms.toReversed()].map((ordered) => {
        const sums = new WideSums(1, 50);
        for (const term of ordered) sums.add(0, term);
        return sums.take([0])[0];
      });
      expect(forward).toBe(backward);
      expect(forward / 1e-20).toBeCloseTo(1, 1);
    }),
  ));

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
