// A bank of one fluid's particles: the twin of src/region/gpu/bank.ts.
//
// It has some layers, and in each a bin for every cell. A substep writes each bin's particles side by side into the
// bank's other store: first those that stay in the cell, and then those that leave it. The leavers are then linked
// into a list for the bin that they have come to. So the particles are always sorted by cell, and each is moved once.

struct Bin {
  first: u32,
  stayers: u32,
  written: u32,
  // The list of arrivals: the place of its first particle, and its length.
  head: atomic<u32>,
  arrivals: atomic<u32>,
}

struct Bank { used: atomic<u32>, bins: array<Bin> }

@group(1) @binding(4) var<storage, read_write> bank: Bank;

// A word of `place` has 23 bits for the place in the cell; two that are 0, 1 or 2 as the last move went to the cell
// below, stayed or went above; and seven of the number of the load. The fourth word is the number within the load.
struct Particle { place: vec4u, u: vec3f, weight: f32 }

const PLACE_BITS = vec3u(PLACES - 1);
const LOAD_BITS = vec3u(0xfe000000);
// More would pass the rounds that llvmpipe allows a thread's loops.
const MOST_IN_A_BIN = 16000u;

fn readParticle(at: u32) -> Particle {
  let motion = bitcast<vec4f>(readQuad(2 * at + 1));
  return Particle(readQuad(2 * at), motion.xyz, motion.w);
}

fn writeParticle(at: u32, particle: Particle) {
  writeQuad(2 * at, particle.place);
  writeQuad(2 * at + 1, bitcast<vec4u>(vec4(particle.u, particle.weight)));
}

fn placeOf(particle: Particle) -> vec3f {
  return vec3f(vec3i(particle.place.xyz & PLACE_BITS)) * (1.0 / PLACES);
}

// Along each axis, −1, 0 or 1: where the last move went.
fn wayOf(place: vec4u) -> vec3i {
  return vec3i((place.xyz >> vec3u(23)) & vec3u(3)) - 1;
}

// Goes through a bin's particles: its stayers, and then its arrivals.
struct Walk { first: u32, stayers: u32, count: u32, link: u32 }

fn walkOf(bin: u32) -> Walk {
  let stayers = bank.bins[bin].stayers;
  return Walk(bank.bins[bin].first, stayers, stayers + atomicLoad(&bank.bins[bin].arrivals), atomicLoad(&bank.bins[bin].head));
}

// Where the n-th is stored. They must be asked for in order.
fn nextOf(walk: ptr<function, Walk>, n: u32) -> u32 {
  let hasArrived = n >= (*walk).stayers;
  let at = select((*walk).first + n, (*walk).link, hasArrived);
  (*walk).link = select((*walk).link, linkAt(at), hasArrived);
  return at;
}

// After a push, whose particles were written from `first` on.
fn closeBin(bin: u32, first: u32, stayers: u32, written: u32) {
  bank.bins[bin].first = first;
  bank.bins[bin].stayers = stayers;
  bank.bins[bin].written = written;
  atomicStore(&bank.bins[bin].arrivals, 0);
}
