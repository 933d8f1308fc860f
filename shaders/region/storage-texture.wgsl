// The region's words, and a bank's links and two stores, as storage textures with their values folded into rows.
// llvmpipe loads a word from a texture four times as fast as from a buffer.

@group(1) @binding(1) var words: texture_storage_2d<r32uint, read_write>;
@group(1) @binding(5) var links: texture_storage_2d<r32uint, read_write>;
@group(1) @binding(6) var source: texture_storage_2d<rgba32uint, read>;
@group(1) @binding(7) var destination: texture_storage_2d<rgba32uint, write>;

fn texelOf(address: u32) -> vec2u {
  return vec2(address & ((1 << ROW_BITS) - 1), address >> ROW_BITS);
}

fn wordAt(address: u32) -> u32 {
  return textureLoad(words, texelOf(address)).x;
}

fn setWord(address: u32, word: u32) {
  textureStore(words, texelOf(address), vec4(word));
}

fn linkAt(address: u32) -> u32 {
  return textureLoad(links, texelOf(address)).x;
}

fn setLink(address: u32, link: u32) {
  textureStore(links, texelOf(address), vec4(link));
}

fn readQuad(address: u32) -> vec4u {
  return textureLoad(source, texelOf(address));
}

fn writeQuad(address: u32, quad: vec4u) {
  textureStore(destination, texelOf(address), quad);
}
