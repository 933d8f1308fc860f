#!/usr/bin/env node
/** The command line. Each command's code is loaded only when it is called. */
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { KERNEL_NAMES } from "../../src/gpu/kernels.js";
import { VERSION } from "../../src/version.js";
import { EXIT, reportFailure, statusOf } from "./failure.js";
import { closeDevices } from "./inputs.js";

function real(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError("Give a number, such as 0.5.");
  return Number(text);
}

function positive(text: string): number {
  if (real(text) <= 0) throw new InvalidArgumentError("Give a number above 0.");
  return real(text);
}

function interval(text: string): [number, number] {
  const ends = text.split(",").map(real);
  if (ends.length !== 2 || ends[0] >= ends[1])
    throw new InvalidArgumentError("Give two numbers, the lower first, such as -0.1,0.1.");
  return [ends[0], ends[1]];
}

function port(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("Give a whole number up to 65535.");
  return Number(text);
}

function path(text: string): string {
  if (text === "") throw new InvalidArgumentError("Give a path.");
  return text;
}

function choice(flags: string, about: string, choices: readonly string[]): Option {
  const option = new Option(flags, about).choices(choices);
  return option.argParser((text) => {
    if (!choices.includes(text.toLowerCase())) throw new InvalidArgumentError(`Choose from ${choices.join(", ")}.`);
    return text.toLowerCase();
  });
}

const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];
const settings = (): Option =>
  new Option("--set <key=value>", "override a key of the case; may be repeated").argParser(repeated);

const program = new Command("sixmoment")
  .description("A six-moment multi-fluid plasma solver on WebGPU.")
  .version(VERSION)
  .showHelpAfterError("(add --help for the usage)")
  .exitOverride();

/** Sets a command's action, from the function that `load` fetches, which returns the exit status. */
function does<Args extends unknown[]>(
  command: Command,
  load: () => Promise<(...args: Args) => number | Promise<number>>,
): void {
  command.action(async (...args: unknown[]) => {
    process.exitCode = await (await load())(...(args as Args));
  });
}

function onDevice(command: Command): Command {
  return command
    .addOption(
      choice("--backend <name>", "auto (the default) falls back to the CPU where there is no adapter", [
        "auto",
        "gpu",
        "cpu",
      ]),
    )
    .option("--adapter <name>", "one that `devices` lists");
}

function running(command: Command, out: string): Command {
  return onDevice(command.option("--out <dir>", out, path).addOption(settings()))
    .addOption(choice("--kernel <name>", "the shape of the GPU's kernel", ["auto", ...KERNEL_NAMES]))
    .option("--max-binding <MiB>", "split the grid into slabs of at most this size", positive)
    .option("--force", "replace the run that is in the folder")
    .option("--mpi", "share the run among the ranks of mpirun or srun");
}

does(
  running(
    program.command("run <case>").description("run a case file, or a bundled example by name"),
    "the run's folder (default: runs/NAME)",
  ),
  async () => (await import("./run.js")).run,
);
does(
  running(
    program.command("resume <dir>").description("go on from a folder's newest checkpoint, or from a checkpoint file"),
    "branch into this folder",
  ),
  async () => (await import("./run.js")).resume,
);
does(
  program
    .command("check <case>")
    .description("validate a case, and print its scales, steps, memory and disk")
    .addOption(settings()),
  async () => (await import("./check.js")).check,
);
does(
  program.command("examples [name]").description("list the bundled cases, or print one"),
  async () => (await import("./lists.js")).examples,
);
does(
  program
    .command("export <dir>")
    .description("write one snapshot for another program")
    .addOption(choice("--format <name>", "the file's format", ["csv", "netcdf", "batsrus"]).makeOptionMandatory())
    .requiredOption("--to <file>", "the file to write", path)
    .option("--time <t>", "take the snapshot nearest to this time (default: the last)", real),
  async () => (await import("./export.js")).exportCommand,
);
does(
  program
    .command("plot <dir...>")
    .description("draw a field or the history of one run or several")
    .requiredOption("--to <file>", "the picture, a .png or .svg", path)
    .option("--field <formula>", "a column or any formula (default: Jz, or in 1-D the first density)")
    .option("--time <t>", "take the snapshot nearest to this time (default: the last)", real)
    .option("--at <axis=value>", "cut the grid here, for a slice or a line; may be repeated", repeated)
    .addOption(new Option("--all", "draw every snapshot on one scale, into numbered files").conflicts("time"))
    .addOption(
      new Option("--history <column>", "draw this column against time; may be repeated")
        .argParser(repeated)
        .conflicts(["field", "time", "at", "all"]),
    )
    .option("--range <low,high>", "the values that the scale spans", interval)
    .option("--log", "use a logarithmic scale")
    .option("--no-field-lines", "leave out the magnetic field lines"),
  async () => (await import("./plot.js")).plot,
);
does(
  onDevice(program.command("validate [name...]").description("check the physics against theory on this device"))
    .option("--full", "use the paper's sizes, and reuse finished runs")
    .option("--out <dir>", "keep the runs here (default with --full: runs/validation)", path),
  async () => (await import("./validate.js")).validate,
);
does(
  onDevice(program.command("bench").description("measure this device's speed"))
    .option("--json", "print the result as JSON")
    .option("--quick", "one small case only")
    .option("--mpi", "measure one grid that is shared among the ranks of mpirun"),
  async () => (await import("./bench.js")).bench,
);
does(
  program
    .command("serve")
    .description("serve the browser app on this machine")
    .option("--port <n>", "the port; 0 takes any free one", port, 8600),
  async () => (await import("./serve.js")).serve,
);
does(
  program.command("devices").description("list the adapters found"),
  async () => (await import("./lists.js")).devices,
);

// A closed pipe, as after `| head`, or a terminal that hung up must not end a run.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) reportFailure(error);
  process.exitCode = error instanceof CommanderError ? error.exitCode && EXIT.wrongInput : statusOf(error);
} finally {
  closeDevices();
}
