// Takes the tracers in a slab through a step, with a thread for each of the set. The job's values are their count and q/m.

// The first two words of the fluids' status.
@group(1) @binding(5) var<storage, read> status: array<u32, 2>;
// The tracers that have gone to other processes: their count, and then each one's id and quads.
struct Leavers { count: atomic<u32>, words: array<u32> }
@group(1) @binding(3) var<storage, read_write> leavers: Leavers;

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let id = threadNumber(invocation);
  // A region that stops the steps does so after its own, which the tracers still take.
  if (id >= u32(job.values[0].x) || (status[1] != 0 && status[0] != job.step)) {
    return;
  }
  var first = readTracer(2 * id);
  var second = readTracer(2 * id + 1);
  let before = tracerOf(first, second);
  if (before.fate != ELSEWHERE && !isInSlab(before.cell)) {
    return;
  }
  let after = advanced(before, job.values[0].y, job.tau, ditherOf(id, job.step));
  first = vec4(bitcast<vec3u>(after.place), u32(after.cell.x + CELLS.x * (after.cell.y + CELLS.y * after.cell.z)));
  second = vec4(bitcast<vec3u>(after.u), select(second.w, after.fate | (job.step << 4), after.fate != before.fate));
  if (IS_SHARED) {
    if (after.fate != ELSEWHERE && !isOnPlanes(after.cell, OWN_START, OWN_PLANES)) {
      let at = 9 * atomicAdd(&leavers.count, 1);
      leavers.words[at] = id;
      for (var i = 0; i < 4; i++) {
        leavers.words[at + 1 + i] = first[i];
        leavers.words[at + 5 + i] = second[i];
      }
      second.w = ELSEWHERE;
    }
  }
  writeTracer(2 * id, first);
  writeTracer(2 * id + 1, second);
}
