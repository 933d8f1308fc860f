/** What the page and its worker say to each other. The worker holds the simulation and paints; the page does the rest. */
import type { Problem } from "../../src/errors.js";
import type { Grid } from "../../src/grid/grid.js";
import type { ColourScale } from "../../src/plot/colours.js";
import type { BackendInfo } from "../../src/stepper.js";

export type DeviceKind = "hardware" | "software" | "cpu";

export interface LoadedCase {
  readonly title: string;
  readonly grid: Grid;
  readonly end: number;
  readonly columns: readonly string[];
  readonly fluids: readonly { readonly name: string; readonly isAnisotropic: boolean }[];
  readonly historyNames: readonly string[];
  /** The first of the case's own history columns. */
  readonly ownColumn?: string;
  readonly info: BackendInfo;
  readonly warnings: readonly string[];
}

/** What to paint, and how large in device pixels. */
export interface ViewRequest {
  readonly field: string;
  /** In 3-D, the axis that is cut and the cell at which. */
  readonly slice: { readonly axis: number; readonly index: number };
  readonly fieldLines: boolean;
  readonly isShown: boolean;
  readonly width: number;
  readonly height: number;
  readonly pixelRatio: number;
}

/** The settings that the controls can change while it runs. */
export interface LiveSettings {
  /** Infinity where a fluid does not relax. */
  readonly relaxationTimes: readonly number[];
  readonly limiter: string;
  readonly dissipation: string;
}

export interface Status {
  readonly time: number;
  readonly step: number;
  readonly state: "paused" | "running" | "finished" | "failed";
  /** Cell-steps a second. */
  readonly speed: number;
  readonly settings: LiveSettings;
  /** The history's rows since the last status. */
  readonly rows: readonly (readonly number[])[];
}

export interface Failure {
  readonly message: string;
  readonly problems: readonly Problem[];
}

export type Download = "history" | "snapshot" | "checkpoint";

export interface Engine {
  start(useGpu: boolean): Promise<DeviceKind>;
  /** An example's text, on a grid that suits the device. */
  example(name: string, isSmallScreen: boolean): Promise<string>;
  check(text: string): Promise<void>;
  decode(bytes: Uint8Array): Promise<string>;
  load(text: string): Promise<LoadedCase>;
  restore(files: readonly Uint8Array[]): Promise<LoadedCase & { text: string }>;
  show(view: ViewRequest): Promise<void>;
  run(): Promise<void>;
  pause(): Promise<void>;
  step(): Promise<void>;
  /** Changes a key from now on, and returns `text` with that recorded as an event. */
  change(key: string, value: string, text: string): Promise<string>;
  /** The value at a point of the picture, from (0, 0) at its lower left to (1, 1). */
  valueAt(x: number, y: number): Promise<number>;
  download(what: Download): Promise<Uint8Array<ArrayBuffer>>;
  compare(): Promise<string>;
  benchmark(): Promise<string>;
}

export interface Request {
  readonly id: number;
  readonly method: keyof Engine;
  readonly args: unknown[];
}

export type News =
  | { readonly kind: "status"; readonly status: Status }
  | { readonly kind: "picture"; readonly bitmap: ImageBitmap; readonly scale: ColourScale; readonly time: number }
  | { readonly kind: "failure"; readonly failure: Failure };

export type Message =
  News | { readonly kind: "reply"; readonly id: number; readonly result?: unknown; readonly failure?: Failure };

/** Marks the events that the controls wrote into a case. */
export const RECORDED = "# Recorded from the controls";
