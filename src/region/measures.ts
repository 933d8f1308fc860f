/** What a region adds to the history. */
import { MOMENTUM_PARTS, type RegionColumns } from "../case/quantities.js";
import { SUM_ENERGY, SUM_U, SUMS } from "../particles/moments.js";
import type { Row } from "../stepper.js";
import { divergence, type Fields } from "./scheme/fields.js";
import { filtered } from "./scheme/filter.js";
import { isBetweenNodes, type Mesh, type Siting } from "./scheme/mesh.js";
import { isCoupled, SKIN_DEPTH } from "./scheme/settings.js";
import type { RegionSetting, Summed } from "./stepper.js";

/** ∫ F²/2. A value on a side stands for half a cell. */
function energyOf(mesh: Mesh, siting: Siting, field: Float64Array): number {
  let sum = 0;
  mesh.forEachNode((node, i, j, k) => {
    for (let v = 0; v < 3; v++) {
      const share = (axis: number, index: number): number =>
        mesh.sideAt(axis, index) && !isBetweenNodes(siting, v, axis) ? 0.5 : 1;
      sum += share(0, i) * share(1, j) * share(2, k) * field[3 * node + v] ** 2;
    }
  });
  return (sum * mesh.volume) / 2;
}

export function fieldEnergy(mesh: Mesh, c: number, { E, B }: Fields): number {
  return energyOf(mesh, "B", B) + energyOf(mesh, "E", E) / (c * c);
}

/** One of the `SUMS` over all the particles of a species. */
export function totalOf(sums: Float64Array, sum: number): number {
  let total = 0;
  for (let at = sum; at < sums.length; at += SUMS) total += sums[at];
  return total;
}

/** At each node, the sum over the species of a factor times the number density, folded as the charge is. It is 0 on a wall. */
export function nodeDensity(mesh: Mesh, sums: readonly Float64Array[], factors: readonly number[]): Float64Array {
  const density = new Float64Array(mesh.nodeCount);
  const [xs, ys, zs] = mesh.sumNodes.map((count, axis) =>
    Array.from({ length: count }, (_, n) => {
      const index = mesh.folded(axis, n - mesh.margins[axis], false);
      return {
        index,
        sign: mesh.sideAt(axis, index) === "wall" ? 0 : mesh.imageSign(axis, n - mesh.margins[axis], false),
      };
    }),
  );
  let at = 0;
  for (const z of zs) {
    for (const y of ys) {
      for (const x of xs) {
        const [node, share] = [mesh.node(x.index, y.index, z.index), (x.sign * y.sign * z.sign) / mesh.volume];
        for (let s = 0; s < factors.length; s++) density[node] += share * factors[s] * sums[s][at];
        at += SUMS;
      }
    }
  }
  return density;
}

/** The mean size of ∇·E/c² less the filtered charge, over the mean of Σ |q| n: off the walls, and past the skin and the pull. */
export function gaussError(
  { mesh, zones, species, model }: RegionSetting,
  E: Float64Array,
  sums: readonly Float64Array[],
): number {
  const charges = species.map(({ charge }) => charge);
  const [charge, sizes] = [
    filtered(mesh, "charge", nodeDensity(mesh, sums, charges)),
    nodeDensity(mesh, sums, charges.map(Math.abs)),
  ];
  const leastDepth = 1 + Math.max(zones.coreDepth, SKIN_DEPTH + mesh.overhang + mesh.smoothing);
  const counts = (axis: number, index: number): boolean =>
    !mesh.sideAt(axis, index) && mesh.depthAlong(axis, index) >= leastDepth;
  let [error, size] = [0, 0];
  mesh.forEachNode((node, i, j, k) => {
    if (!(counts(0, i) && counts(1, j) && counts(2, k))) return;
    error += Math.abs(divergence(mesh, E, -1, i, j, k) / model.lightSpeed ** 2 - charge[node]);
    size += sizes[node];
  });
  return size > 0 ? error / size : 0;
}

/** The total momentum where there are fluids, from the hidden columns of the grid's row. */
export function fluidMomenta({ momenta }: RegionColumns, ofGrid: ReadonlyMap<string, number>): Row {
  const { fluids, fields } = MOMENTUM_PARTS;
  return momenta.map((name, i) => [name, (ofGrid.get(fluids[i]) as number) + (ofGrid.get(fields[i]) as number)]);
}

/** Its own columns. Where there are particles everywhere, the totals are theirs too, and so relativistic. */
export function regionRow(
  setting: RegionSetting,
  columns: RegionColumns,
  fields: Fields,
  { sums, counts }: Summed,
  ofGrid: ReadonlyMap<string, number>,
): Row {
  const { mesh, species, model } = setting;
  const ofEach = (sum: number): number[] => species.map(({ mass }, s) => mass * totalOf(sums[s], sum));
  const added = (values: readonly number[]): number => values.reduce((a, b) => a + b);
  const [energies, ofFields] = [ofEach(SUM_ENERGY), fieldEnergy(mesh, model.lightSpeed, fields)];
  const own: Row = [
    ...columns.counts.map((name, s) => [name, counts[s]] as const),
    ...columns.energies.map((name, s) => [name, energies[s]] as const),
    [columns.fieldEnergy, ofFields],
    [columns.gaussError, gaussError(setting, fields.E, sums)],
  ];
  if (isCoupled(mesh.region)) return [...own, ...fluidMomenta(columns, ofGrid)];
  return [
    ...own,
    ...ofEach(0).map((mass, s) => [`${species[s].name}_mass`, mass] as const),
    ["total_energy", added(energies) + ofFields],
    ...columns.momenta.map(
      (name, i) => [name, added(ofEach(SUM_U + i)) + (ofGrid.get(MOMENTUM_PARTS.fields[i]) as number)] as const,
    ),
  ];
}
