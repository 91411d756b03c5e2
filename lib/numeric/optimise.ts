/**
 * A minimum of f between `low` and `high`, by golden sections with parabolic steps where they help
 * (Brent 1973). `start` is the best argument known.
 */
export function minimise(
  f: (x: number) => number,
  low: number,
  high: number,
  start: number,
  tolerance: number,
): number {
  const GOLDEN = (3 - Math.sqrt(5)) / 2;
  // Each of these is an argument with its value.
  let best = [start, f(start)];
  let second = best;
  let third = best;
  let step = 0;
  // The step before the last. A parabolic step must be under half of it, which ensures progress.
  let earlier = 0;
  while (Math.max(best[0] - low, high - best[0]) > 2 * tolerance) {
    const [x, fx] = best;
    const p = (x - second[0]) * (fx - third[1]);
    const q = (x - third[0]) * (fx - second[1]);
    const parabolic = ((x - third[0]) * q - (x - second[0]) * p) / (2 * (p - q));
    const larger = x < (low + high) / 2 ? high - x : low - x;
    const helps = Math.abs(parabolic) < Math.abs(earlier) / 2 &&
      x + parabolic > low + 2 * tolerance && x + parabolic < high - 2 * tolerance;
    [earlier, step] = helps ? [step, parabolic] : [larger, GOLDEN * larger];
    const u = x + (Math.abs(step) >= tolerance ? step : Math.sign(larger) * tolerance);
    const trial = [u, f(u)];
    if (trial[1] <= fx) {
      [low, high] = u < x ? [low, x] : [x, high];
      [best, second, third] = [trial, best, second];
    } else {
      [low, high] = u < x ? [u, high] : [low, u];
      if (trial[1] <= second[1] || second === best) [second, third] = [trial, second];
      else if (trial[1] <= third[1] || third === best || third === second) third = trial;
    }
  }
  return best[0];
}

/** `count` values from `low` to `high` with equal ratios. */
export function geometric(low: number, high: number, count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, k) => low * (high / low) ** (k / (count - 1)));
}

/**
 * Halves an interval so many times, about the place from which a condition holds. It fails at the
 * `low` that is returned and holds at the `high`, unless that end never moved.
 */
export function bisect(
  holds: (value: number) => boolean,
  low: number,
  high: number,
  steps: number,
): { low: number; high: number } {
  for (let step = 0; step < steps; step++) {
    const middle = (low + high) / 2;
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return { low, high };
}
