// Paints the samples of sample.wgsl: a map with field lines, or a curve.

struct Picture { extents: vec4f, samples: array<vec4f> }

struct Look {
  // The values at the two ends of the scale.
  range: vec2f,
  pixels: vec2f,
  samples: vec2f,
  // The number of field lines, and a line's width in pixels.
  lines: f32,
  width: f32,
  ink: vec4f,
  // The last colour is for values that are not numbers.
  palette: array<vec4f, 256>,
}

@group(0) @binding(0) var<uniform> look: Look;
@group(0) @binding(1) var<storage, read> picture: Picture;

// One triangle that covers the canvas.
@vertex
fn cover(@builtin(vertex_index) n: u32) -> @builtin(position) vec4f {
  return vec4(f32(n & 1) * 4 - 1, f32(n >> 1) * 4 - 1, 0, 1);
}

fn sampleAt(place: vec2f) -> vec4f {
  let index = vec2i(clamp(place, vec2f(), look.samples - 1));
  return picture.samples[index.x + index.y * i32(look.samples.x)];
}

fn fractionOf(value: f32) -> f32 {
  return (value - look.range.x) / (look.range.y - look.range.x);
}

@fragment
fn map(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let place = vec2(pixel.x, look.pixels.y - pixel.y) / look.pixels * look.samples;
  let value = sampleAt(place).x;
  let isNumber = (bitcast<u32>(value) & 0x7fffffff) <= 0x7f800000;
  let colour = look.palette[select(255, i32(round(254 * saturate(fractionOf(value)))), isNumber)];

  // The flux function is interpolated between the centres, and carried on from them to the edges.
  let corner = max(min(floor(place - 0.5), look.samples - 2), vec2f());
  let weight = place - 0.5 - corner;
  let below = mix(sampleAt(corner).w, sampleAt(corner + vec2(1, 0)).w, weight.x);
  let above = mix(sampleAt(corner + vec2(0, 1)).w, sampleAt(corner + 1).w, weight.x);
  let span = picture.extents.w - picture.extents.z;
  let level = look.lines * (mix(below, above, weight.y) - picture.extents.z) / max(span, 1e-30);
  let distance = abs(fract(level) - 0.5) / max(length(vec2(dpdx(level), dpdy(level))), 1e-9);
  return mix(colour, look.ink, 0.6 * saturate(0.5 * look.width + 0.5 - distance));
}

// The height of the curve, in pixels, between the centres of the samples.
fn heightAt(x: f32) -> f32 {
  let place = x * look.samples.x / look.pixels.x - 0.5;
  return look.pixels.y * fractionOf(mix(sampleAt(vec2(floor(place), 0)).x, sampleAt(vec2(floor(place) + 1, 0)).x, fract(place)));
}

@fragment
fn curve(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  // The curve's span over the line's width, which keeps a steep or rough stretch whole.
  let reach = 0.5 * look.width;
  let ends = vec2(heightAt(pixel.x - reach), heightAt(pixel.x + reach));
  var low = min(ends.x, ends.y);
  var high = max(ends.x, ends.y);
  let perPixel = look.samples.x / look.pixels.x;
  for (var n = ceil((pixel.x - reach) * perPixel - 0.5); n + 0.5 < (pixel.x + reach) * perPixel; n += 1) {
    let height = look.pixels.y * fractionOf(sampleAt(vec2(n, 0)).x);
    low = min(low, height);
    high = max(high, height);
  }
  let y = look.pixels.y - pixel.y;
  return look.ink * saturate(reach + 0.5 - max(low - y, y - high));
}
