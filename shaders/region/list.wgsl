// The n-th of the things that a job works on.
fn listed(n: u32) -> u32 {
  return select(wordAt(select(job.list + n, 0, job.list == 0)), n, job.list == 0);
}
