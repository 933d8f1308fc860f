// A team of threads a bin, for cards. Its threads read and write neighbouring particles, and add up their currents in
// workgroup memory, so that a bin adds to each global sum once.

struct Team { first: u32, stayers: atomic<u32>, leavers: atomic<u32>, currents: array<array<atomic<i32>, 3>, CORNERS> }

var<workgroup> teams: array<Team, WORKGROUP / TEAM>;

@compute @workgroup_size(WORKGROUP)
fn pushBank(invocation: Invocation) {
  let own = invocation.local / TEAM;
  let lane = invocation.local % TEAM;
  // All threads must reach the barriers, so a team with no bin has no particles.
  let isAtWork = threadNumber(invocation) / TEAM < job.bins && !hasStopped();
  let bin = min(threadNumber(invocation) / TEAM, job.bins - 1);
  let cell = indexOf(bin % CELL_COUNT, CELLS);
  let felt = feltIn(cell);
  let kick = KICK[job.species];
  let charge = CHARGE[job.species];
  var walk = walkOf(bin);
  let count = select(0, min(walk.count, MOST_IN_A_BIN), isAtWork);
  if (lane == 0) {
    teams[own].first = atomicAdd(&bank.used, count);
  }
  workgroupBarrier();

  let first = teams[own].first;
  var tally: Tally;
  var linked = walk.stayers;
  for (var n = lane; n < count; n += TEAM) {
    // The arrivals before this one are the other threads'.
    for (; linked < n; linked++) {
      walk.link = linkAt(walk.link);
    }
    let advanced = advanceParticle(readParticle(select(walk.first + n, walk.link, n >= walk.stayers)), felt, kick, charge, &tally);
    var place: u32;
    if (advanced.stays) {
      place = atomicAdd(&teams[own].stayers, 1);
    } else {
      place = count - 1 - atomicAdd(&teams[own].leavers, 1);
    }
    writeParticle(first + place, mirrored(advanced.particle, cell));
  }
  for (var corner = 0; corner < CORNERS; corner++) {
    for (var i = 0; i < 3; i++) {
      if (HAS_EDGE[corner][i]) {
        atomicAdd(&teams[own].currents[corner][i], tally.currents[corner][i]);
      }
    }
  }
  workgroupBarrier();

  var overflows = false;
  if (lane == 0 && isAtWork) {
    bank.bins[bin].first = first;
    bank.bins[bin].stayers = atomicLoad(&teams[own].stayers);
    bank.bins[bin].written = count;
    atomicStore(&bank.bins[bin].arrivals, 0);
    var currents: Currents;
    for (var corner = 0; corner < CORNERS; corner++) {
      for (var i = 0; i < 3; i++) {
        currents[corner][i] = atomicLoad(&teams[own].currents[corner][i]);
      }
    }
    overflows = addCurrents(currents, cell) | (count < walk.count);
  }
  reportTally(abs(charge) * tally.load, MOST_SUM / TEAM, overflows, bin % CELL_COUNT);
}
