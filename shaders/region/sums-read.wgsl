// The sums of sums-add.wgsl, for the kernels that add nothing to them: on llvmpipe an atomic load costs four plain ones.

@group(1) @binding(2) var<storage, read_write> sums: array<u32>;

fn sumAt(word: u32) -> f32 {
  return valueOf(bitcast<Wide>(vec2(sums[word], sums[word + 1])));
}
