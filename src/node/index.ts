/** The parts of the library that need Node: adapters, case files and run folders. */
import "../index.js";

export type { ExportedState } from "../formats/parameters.js";
export { openDevice } from "./adapters.js";
export { readCase } from "./case-file.js";
export { readExport } from "./export.js";
export { openRun, type StoredRun } from "./open-run.js";
export { runCase, type RunOptions, type RunResult } from "./run.js";
