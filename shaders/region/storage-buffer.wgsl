// The region's words, and a bank's links and two stores, as storage buffers.

@group(1) @binding(1) var<storage, read_write> words: array<u32>;
@group(1) @binding(5) var<storage, read_write> links: array<u32>;
@group(1) @binding(6) var<storage, read> source: array<vec4u>;
@group(1) @binding(7) var<storage, read_write> destination: array<vec4u>;

fn wordAt(address: u32) -> u32 {
  return words[address];
}

fn setWord(address: u32, word: u32) {
  words[address] = word;
}

fn linkAt(address: u32) -> u32 {
  return links[address];
}

fn setLink(address: u32, link: u32) {
  links[address] = link;
}

fn readQuad(address: u32) -> vec4u {
  return source[address];
}

fn writeQuad(address: u32, quad: vec4u) {
  destination[address] = quad;
}
