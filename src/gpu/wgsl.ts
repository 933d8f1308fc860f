/** The little that the host does to WGSL text: it writes constants, and unrolls loops over them. */
import { InputError } from "../errors.js";
import { brief } from "../words.js";

/** A constant: a whole number, a flag, or a WGSL expression. */
export type Constants = Readonly<Record<string, number | boolean | string>>;

const LARGEST_F32 = 3.4e38;

export function float(value: number): string {
  if (!(Math.abs(value) < LARGEST_F32)) {
    throw new InputError(
      `A constant of this case, ${brief(value)}, is beyond f32; use normalised units, or the cpu back end.`,
    );
  }
  return `f32(${Math.fround(value).toExponential()})`;
}

export function array(items: readonly (number | boolean | string)[]): string {
  return `array(${items.join(", ")})`;
}

export function vector(items: readonly (number | boolean | string)[]): string {
  return `vec${items.length}(${items.join(", ")})`;
}

/** A list of variables as an array of vec4, filled up with `padding`. */
export function quads<T extends number | boolean | string>(items: readonly T[], padding: T): string {
  const quad = (q: number): string => vector([0, 1, 2, 3].map((n) => items[4 * q + n] ?? padding));
  return array(Array.from({ length: Math.ceil(items.length / 4) }, (_, q) => quad(q)));
}

function closingBrace(code: string, open: number): number {
  let depth = 0;
  for (let at = open; ; at++) {
    if (code[at] === "{") depth++;
    if (code[at] === "}" && --depth === 0) return at;
  }
}

/**
 * Writes out each `for (var i = 0; i < CONSTANT; i++)`. The shaders mean the same without this, but drivers leave
 * large loops rolled, and then keep the arrays that they index in memory instead of registers.
 */
function unroll(code: string, constants: Constants): string {
  const loop = /for \(var (\w+) = 0; \1 < ([A-Z_]+); \1\+\+\) \{/.exec(code);
  if (!loop) return code;
  const open = loop.index + loop[0].length - 1;
  const close = closingBrace(code, open);
  const body = unroll(code.slice(open + 1, close), constants);
  const count = constants[loop[2]];
  if (typeof count !== "number") throw new Error(`The loop bound ${loop[2]} is not a constant of the host`);
  const rounds = Array.from({ length: count }, (_, n) => `{ const ${loop[1]} = ${n};${body}}`);
  return code.slice(0, loop.index) + rounds.join("\n") + unroll(code.slice(close + 1), constants);
}

export function assemble(constants: Constants, files: readonly string[]): string {
  const declarations = Object.entries(constants).map(([name, value]) => `const ${name} = ${value};`);
  return [...declarations, ...files.map((file) => unroll(file.replace(/\/\/.*/g, ""), constants))].join("\n");
}
