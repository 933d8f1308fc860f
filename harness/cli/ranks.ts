/** Runs a command alone, or as one rank of an MPI job that ends together, whatever happens. */
import { setTimeout as sleep } from "node:timers/promises";
import { BadStateError, InputError } from "../../src/errors.js";
import { launchOf } from "../../src/node/mpi/launch.js";
import { SOLO, type Team } from "../../src/run/team.js";
import { reportFailure, statusOf } from "./failure.js";
import { Terminal } from "./terminal.js";

type Work = (team: Team, terminal: Terminal) => Promise<number>;

/** A launcher ends all ranks once one fails, so the silent ones leave the first this long to speak. */
const GRACE_MS = 2000;

async function asRank(work: Work): Promise<number> {
  const [{ Mpi }, { MpiTeam }] = await Promise.all([
    import("../../src/node/mpi/library.js"),
    import("../../src/node/mpi/team.js"),
  ]);
  const mpi = await Mpi.start(launchOf());
  const terminal = new Terminal(mpi.rank > 0);
  const status = await work(new MpiTeam(mpi), terminal).catch((error: unknown) => {
    // All ranks find these two together. Of any other failure the rest know nothing, and would wait for ever.
    if (error instanceof InputError || error instanceof BadStateError) reportFailure(error, terminal);
    else {
      if (error instanceof Error) error.message = `Rank ${mpi.rank}: ${error.message}`;
      reportFailure(error);
      mpi.abort(statusOf(error));
    }
    return statusOf(error);
  });
  mpi.finalize();
  return status;
}

export async function withTeam(useMpi: boolean, work: Work): Promise<number> {
  const { rank, size } = launchOf();
  const terminal = new Terminal(rank > 0);
  try {
    if (useMpi) return await asRank(work);
    if (size > 1)
      throw new InputError(
        `This was started as ${size} ranks, which would each run the whole case. Add --mpi to share it among them.`,
      );
    return await work(SOLO, terminal);
  } catch (error) {
    reportFailure(error, terminal);
    if (rank > 0) await sleep(GRACE_MS);
    return statusOf(error);
  }
}
