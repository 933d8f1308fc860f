// The integer sums, whose order cannot matter, and what went wrong. The twin of `SumsLayout` in src/region/gpu/layout.ts.

@group(1) @binding(2) var<storage, read_write> sums: array<atomic<u32>>;

fn report(kind: i32, cell: u32) {
  atomicMax(&sums[kind], ~cell);
}

// Returns whether the sum has passed the range of its word.
fn addTo(word: u32, value: i32) -> bool {
  let before = bitcast<i32>(atomicAdd(&sums[word], bitcast<u32>(value)));
  let after = before + value;
  return ((before ^ after) & (value ^ after)) < 0;
}
