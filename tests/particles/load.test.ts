// The expected values are the moments that were given, and integrals of the two distributions.
import fc from "fast-check";
import { expect, test } from "vitest";
import { juttnerTail } from "../../harness/validation/theory/particles.js";
import { loadPair, PLASMA, plasmaOf } from "../../src/particles/load.js";
import { momentsFrom, momentsOf, SUMS } from "../../src/particles/moments.js";
import { MOMENTUM, PARTICLE } from "../../src/particles/particle.js";
import { kineticEnergy } from "../../src/particles/push.js";
import { cellKey, pairKey } from "../../src/particles/random.js";
import { largest } from "../support/frames.js";

const within = (low, high) => fc.noBias(fc.nat(2 ** 30)).map((n) => low + ((high - low) * n) / (2 ** 30 + 1));
const isotropic = (p) => [p, 0, 0, p, 0, p];

function* pairsOf(plasma, count, kappa, cell = 0) {
  const pair = new Float64Array(2 * PARTICLE);
  for (let n = 0; n < count; n++) {
    loadPair({ mass: 1, kappa }, 1, Float64Array.from(plasma), pairKey(cellKey(1, 0, cell), n, 0), 0.5, pair, 0);
    yield pair;
  }
}

/** The ρ, U and P of some pairs. */
function reloaded(plasma, count, kappa, cell) {
  const [terms, sums, w, P] = [SUMS, SUMS, 4, 6].map((n) => new Float64Array(n));
  for (const pair of pairsOf(plasma, count, kappa, cell)) {
    for (const at of [0, PARTICLE]) {
      momentsOf(pair, at, 1, terms);
      terms.forEach((term, n) => (sums[n] += term / count));
    }
  }
  momentsFrom({ mass: 1, fluid: { start: 0 } }, sums, 1, w, P);
  return [...w, ...P];
}

test("each pair has exactly the fluid's density and current, at any speed and temperature", () =>
  fc.assert(
    fc.property(
      within(0.1, 9),
      fc.tuple(...[0, 1, 2].map(() => within(-7, 7))),
      within(-9, 2),
      fc.constantFrom(undefined, 2.5),
      fc.nat(),
      (rho, exponents, heat, kappa, cell) => {
        const [flow, p] = [exponents.map(Math.sinh), 10 ** heat];
        const found = reloaded([rho, ...flow, p, p / 3, 0, p, 0, p / 2], 1, kappa, cell);
        const wanted = [rho, ...flow.map((value) => value / Math.hypot(1, ...flow))];
        expect(found.slice(0, 4)).toEqual(wanted.map((value) => expect.closeTo(value, 10)));
      },
    ),
  ));

test.each([
  ["full", [0.2, 0.05, -0.03, 0.1, 0.02, 0.15]],
  ["along one line", [0.1, 0.1, 0, 0.1, 0, 0]],
  ["0 along x", [0, 0, 0, 0.2, 0.05, 0.1]],
  ["far above the rest energy", isotropic(200)],
  ["that of a kappa distribution", [2e-4, 5e-5, 0, 1e-4, 0, 3e-4], 5],
])("pairs have on average a pressure that is %s", (_, P, kappa) => {
  // The noise of 20,000 pairs is 1% of the largest component.
  const found = reloaded([2, 0.03, 0.02, -0.04, ...P], 20000, kappa).slice(4);
  expect(largest(found.map((value, n) => value - P[n]))).toBeLessThan(0.03 * largest(P));
});

const PAIRS = 100_000;

/** Within four times the noise of the count. */
function expectShare(plasma, kappa, holds, wanted) {
  let count = 0;
  for (const pair of pairsOf(plasma, PAIRS, kappa)) count += Number(holds(pair));
  expect(Math.abs(count - wanted * PAIRS)).toBeLessThan(4 * Math.sqrt(wanted * PAIRS));
}

test.each([0.01, 0.1, 1, 100].flatMap((theta) => [2, 8].map((least) => [theta, least])))(
  "at T = %d mc², the share above %d T is Maxwell and Jüttner's",
  (theta, least) =>
    expectShare(
      [1, 0, 0, 0, ...isotropic(theta)],
      undefined,
      (pair) => kineticEnergy(pair, MOMENTUM, 1) > least * theta,
      juttnerTail(theta, least),
    ),
);

test("that share is 0.218% above 8 T at a tenth of the rest energy", () =>
  expect(juttnerTail(0.1, 8)).toBeCloseTo(0.00218, 5));

// Along one axis, v √((2κ − 1)/((2κ − 3) T/m)) has Student's distribution with 2κ − 1 degrees of freedom.
test.each([
  [2, 3.182, 0.05],
  [3, 4.032, 0.01],
  [5.5, 2.228, 0.05],
])("with κ = %d, Student's t passes %d for a share of %d", (kappa, t, share) => {
  const speed = t * Math.sqrt((1e-8 * (2 * kappa - 3)) / (2 * kappa - 1));
  expectShare([1, 0, 0, 0, ...isotropic(1e-8)], kappa, (pair) => Math.abs(pair[MOMENTUM + 1]) > speed, share);
});

test("a stepped fluid's flow past light is held to 0.95 c, which it says", () => {
  const [gas, plasma] = [{ start: 0, closure: "isotropic" }, new Float64Array(PLASMA)];
  expect(plasmaOf(gas, 1, [1, 0, 0.9, 0, 0.1], [0, 0, 0], plasma)).toBe(false);
  expect(plasmaOf(gas, 1, [1, 0, 3, 0, 0.1], [0, 0, 0], plasma)).toBe(true);
  expect(reloaded(plasma, 1).slice(0, 4)).toEqual([1, 0, 0.95, 0].map((value) => expect.closeTo(value, 12)));
});
