import { describe, test } from "vitest";

/** Tests that need something from the system. Without it they are skipped, with a line on how to get it; in CI they fail. */
export function needing(isThere, what, packages) {
  const advice = `${what} is missing; install it with: apt-get install ${packages}`;
  return (name, body) => {
    if (isThere) return describe(name, body);
    if (!process.env.CI) process.stderr.write(`Skipping "${name}": ${advice}\n`);
    return (process.env.CI ? test : test.skip)(name, () => {
      throw new Error(advice);
    });
  };
}
