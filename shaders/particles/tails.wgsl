// The twin of src/particles/tails.ts.

fn juttnerSquare(key: u32, theta: f32) -> f32 {
  const FIRST = 0.886226925452758;
  let root = sqrt(0.5 * theta);
  let second = FIRST + root;
  let third = second + 1.5 * FIRST * theta;
  var x = 0.0;
  var isTaken = false;
  for (var n = 4u; !isTaken & (n < 4 + 6 * MOST_TRIES); n += 6) {
    let term = (third + 2 * root * theta) * chance(key, n);
    let turned = cosine(3.141592653589793 * chance(key, n + 1));
    let half = select(turned * turned, 1, (term >= third) | ((term >= FIRST) & (term < second)));
    x = max(0, -log(chance(key, n + 2) * select(chance(key, n + 3), 1, term < second)) - half * log(chance(key, n + 4)));
    isTaken = chance(key, n + 5) * (1 + root * sqrt(x)) < sqrt(1 + 0.5 * theta * x);
  }
  return x * (2 + theta * x) / (1 + theta * x);
}

fn kappaFactor(key: u32, kappa: f32) -> f32 {
  let d = kappa - 5.0 / 6;
  var cube = 1.0;
  var isTaken = false;
  for (var n = 4u; !isTaken & (n < 4 + 3 * MOST_TRIES); n += 3) {
    let g = sqrt(max(0, -2 * log(chance(key, n)))) * cosine(6.283185307179586 * chance(key, n + 1));
    let base = 1 + g * inverseSqrt(9 * d);
    cube = select(cube, base * base * base, base > 0);
    isTaken = (base > 0) & (log(chance(key, n + 2)) < 0.5 * g * g + d * (1 - cube + log(cube)));
  }
  return (kappa - 1.5) / (d * cube);
}
