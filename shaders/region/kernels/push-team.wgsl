// A team of threads a bin, for cards. Its threads read and write neighbouring particles, and add up their currents in
// workgroup memory, so that a bin adds to each global sum once.

struct Team { first: u32, stayers: atomic<u32>, leavers: atomic<u32>, currents: array<array<atomic<i32>, 2>, EDGES> }

var<workgroup> teams: array<Team, WORKGROUP / TEAM>;
var<private> team: u32;
var<private> lane: u32;

// A bin is too small to overflow.
fn addToTeam(n: i32, value: Wide) {
  let high = value.y + carryOf(atomicAdd(&teams[team].currents[n][0], value.x), value.x);
  atomicAdd(&teams[team].currents[n][1], high);
}

// Returns whether a sum overflowed. A barrier must come before.
fn addTeamToEdges(cell: vec3i, count: u32) -> bool {
  var overflows = false;
  for (var n = lane; n < select(0u, EDGES, count > 0); n += TEAM) {
    overflows |= addToEdge(cell, STENCIL[n], Wide(atomicLoad(&teams[team].currents[n][0]), atomicLoad(&teams[team].currents[n][1])));
  }
  return overflows;
}

// All threads must reach the barriers, so a team with no bin takes the last, with no particles.
struct Task { bin: u32, cell: vec3i, isAtWork: bool }

fn taskOf(invocation: Invocation) -> Task {
  team = invocation.local / TEAM;
  lane = invocation.local % TEAM;
  let bin = min(threadNumber(invocation) / TEAM, job.bins - 1);
  let isAtWork = threadNumber(invocation) / TEAM < job.bins && !hasStopped();
  return Task(bin, indexOf(bin % CELL_COUNT, CELLS), isAtWork);
}

// Where the n-th is stored. Those between it and the last that was asked for are the other threads'.
fn nthOf(walk: ptr<function, Walk>, linked: ptr<function, u32>, n: u32) -> u32 {
  for (; *linked < n; *linked += 1) {
    (*walk).link = linkAt((*walk).link);
  }
  return select((*walk).first + n, (*walk).link, n >= (*walk).stayers);
}

@compute @workgroup_size(WORKGROUP)
fn pushBank(invocation: Invocation) {
  let task = taskOf(invocation);
  loadFelt(task.cell);
  let kick = KICK[job.species];
  let charge = chargeOf(job.species);
  var walk = Walk();
  if (task.isAtWork) {
    walk = walkOf(task.bin);
  }
  let count = min(walk.count, MOST_IN_A_BIN);
  if (lane == 0) {
    teams[team].first = atomicAdd(&bank.used, count);
  }
  workgroupBarrier();
  // All have read the bin before one thread writes it.
  storageBarrier();

  let first = teams[team].first;
  var speeds = 0.0;
  var linked = walk.stayers;
  for (var n = lane; n < count;) {
    for (let end = min(count, n + TEAM * TERMS_A_TALLY); n < end; n += TEAM) {
      let advanced = advanceParticle(readParticle(nthOf(&walk, &linked, n)), task.cell, kick, charge);
      var place: u32;
      if (advanced.stays) {
        place = atomicAdd(&teams[team].stayers, 1);
      } else {
        place = count - 1 - atomicAdd(&teams[team].leavers, 1);
      }
      writeParticle(first + place, advanced.particle);
      speeds += advanced.speed;
    }
    passOnCurrents(task.cell);
  }
  workgroupBarrier();

  if (lane == 0 && task.isAtWork) {
    closeBin(task.bin, first, atomicLoad(&teams[team].stayers), count);
  }
  reportBin(speeds, addTeamToEdges(task.cell, count) | (count < walk.count), task.bin);
}

@compute @workgroup_size(WORKGROUP)
fn depositArrivals(invocation: Invocation) {
  let task = taskOf(invocation);
  let charge = chargeOf(job.species);
  var walk = walkOf(task.bin);
  let count = select(0, min(walk.count - walk.stayers, MOST_IN_A_BIN), task.isAtWork);
  var linked = walk.stayers;
  for (var n = lane; n < count;) {
    for (let end = min(count, n + TEAM * TERMS_A_TALLY); n < end; n += TEAM) {
      depositSecondLeg(readParticle(nthOf(&walk, &linked, walk.stayers + n)), charge);
    }
    passOnCurrents(task.cell);
  }
  workgroupBarrier();
  reportBin(0, addTeamToEdges(task.cell, count), task.bin);
}
