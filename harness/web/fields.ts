import type { LoadedCase } from "./protocol.js";

type Choice = readonly [label: string, formula: string];

const plain = (name: string): Choice => [name, name];
const size = (vector: string): string => `sqrt(${vector}x^2 + ${vector}y^2 + ${vector}z^2)`;

/** The fields on offer, in groups. Any other formula can be typed. */
export function fieldChoices({ fluids, columns }: LoadedCase): [group: string, choices: Choice[]][] {
  return [
    ["Current", [...["Jx", "Jy", "Jz"].map(plain), ["|J|", size("J")], plain("charge_density")]],
    ["Fields", [...columns.filter((name) => !name.includes("_")).map(plain), ["|B|", size("B")], ["|E|", size("E")]]],
    ...fluids.map(({ name }): [string, Choice[]] => [
      name,
      [
        ...columns.filter((column) => column.replace(/_[^_]*$/, "") === name).map(plain),
        ...["n", "pperp", "T"].map((quantity) => plain(`${name}_${quantity}`)),
        [`${name} speed`, size(`${name}_u`)],
        [`${name} anisotropy`, `${name}_ppar/${name}_pperp`],
      ],
    ]),
  ];
}
