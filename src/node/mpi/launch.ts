/** What an MPI launcher tells a process through its environment, before any library is loaded. */
export interface Launch {
  readonly rank: number;
  readonly size: number;
  readonly family?: "openmpi" | "mpich";
}

export function launchOf(environment = process.env): Launch {
  const read = (rank: string, size: string, family?: Launch["family"]): Launch | undefined =>
    environment[size] ? { rank: Number(environment[rank] ?? 0), size: Number(environment[size]), family } : undefined;
  return (
    read("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", "openmpi") ??
    read("PMI_RANK", "PMI_SIZE", "mpich") ??
    read("SLURM_PROCID", "SLURM_STEP_NUM_TASKS") ?? { rank: 0, size: 1 }
  );
}
