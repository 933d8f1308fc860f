import { runCase } from "../../src/node/index.js";
import { scratch } from "./cli.js";

/** Runs a case into a fresh folder, and returns the folder. */
export async function ran(setup, options) {
  const out = scratch();
  await runCase(setup, { out, ...options });
  return out;
}
