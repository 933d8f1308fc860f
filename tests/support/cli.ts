import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect } from "vitest";

export const CLI = resolve("dist/cli.js");
/** Node's arguments to compile a user's program. */
export const STRICT_TSC = [
  resolve("node_modules/typescript/bin/tsc"),
  "--strict",
  "--module",
  "nodenext",
  "--target",
  "es2022",
];

const root = mkdtempSync(join(tmpdir(), "sixmoment-test-"));
afterAll(() => rmSync(root, { recursive: true, force: true }));

/** A fresh path, with a space in it as users' paths have. */
export function scratch(name = "run") {
  return join(mkdtempSync(join(root, "a folder ")), name);
}

export function caseFile(content) {
  const path = scratch("my case.toml");
  writeFileSync(path, content);
  return path;
}

export function start(command, args, { env, cwd = root } = {}) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const done = new Promise((finish, fail) =>
    child.on("error", fail).on("close", (status, signal) => finish({ status, signal, ...output })),
  );
  return { child, output, done };
}

export const launch = (args, options) => start(process.execPath, [CLI, ...args], options);

export function expectExit(result, status) {
  expect(result.status, result.stderr + result.stdout).toBe(status);
  expect(result.stderr).not.toMatch(/^\s+at .*:\d+:\d+|sixmoment itself failed/m);
  return result;
}

/** Runs the command, and expects an exit status and no stack trace. */
export async function exits(status, args, options) {
  return expectExit(await launch(args, options).done, status);
}

export const sixmoment = (...args) => exits(0, args);

export const sets = (overrides) =>
  Object.entries(overrides).flatMap(([key, value]) => ["--set", `${key}=${JSON.stringify(value)}`]);

export async function until(holds) {
  while (!holds()) await sleep(2);
}

export const textOf = (...path) => readFileSync(join(...path), "utf8");
export const recordOf = (folder) => JSON.parse(textOf(folder, "run.json"));
export const checkpointsOf = (folder) =>
  readdirSync(folder)
    .filter((name) => name.startsWith("checkpoint"))
    .sort();

/** A run's results, to compare bit for bit: its history, its list of snapshots, and a hash of each. */
export function resultsOf(folder) {
  const hash = (name) =>
    createHash("sha256")
      .update(readFileSync(join(folder, "snapshots", name)))
      .digest("hex");
  const snapshots = Object.fromEntries(readdirSync(join(folder, "snapshots")).map((name) => [name, hash(name)]));
  return { history: textOf(folder, "history.csv"), series: textOf(folder, "snapshots.pvd"), snapshots };
}
