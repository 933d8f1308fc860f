import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).flatMap((name) => (name.endsWith(".ts") ? join(folder, name) : []));

function importsOf(file) {
  const found = readFileSync(file, "utf8").matchAll(/^(?:import|export) (?!type )[^;]*? from "(\.[^"]*)\.js"/gm);
  return [...found].map(([, path]) => join(dirname(file), `${path}.ts`));
}

/** The files that are left when those that import nothing are taken away, again and again. */
function inCircles(imports) {
  const left = new Map(imports);
  for (let size; size !== left.size;) {
    size = left.size;
    for (const [file, others] of left) if (!others.some((other) => left.has(other))) left.delete(file);
  }
  return [...left.keys()];
}

test("no imports go in a circle, but for types", () => {
  const imports = new Map(["src", "harness", "bench"].flatMap(filesIn).map((file) => [file, importsOf(file)]));
  expect(inCircles(imports)).toEqual([]);
  const [grid, entry] = [join("src", "grid", "grid.ts"), join("src", "index.ts")];
  expect(inCircles(imports.set(grid, [entry]))).toContain(grid);
});
