/** log Γ(x) for x > 0, by Stirling's series after raising x above 15. */
export function logGamma(x: number): number {
  let product = 1;
  while (x < 15) product *= x++;
  const s = 1 / (x * x);
  const series = (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * (1 / 1680 - s / 1188)))) / x;
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series - Math.log(product);
}

/** P(χ² > x), accurate in relative terms far into the tail. */
export function chiSquaredTail(x: number, degrees: number): number {
  const a = degrees / 2;
  const z = x / 2;
  const front = Math.exp(a * Math.log(z) - z - logGamma(a));
  if (!(front > 0)) return z > a ? 0 : 1;
  if (z < a + 2) {
    let series = 0;
    for (let k = 1, term = 1 / a; term > 1e-17 * series; term *= z / (a + k++)) series += term;
    return 1 - front * series;
  }
  // Legendre's continued fraction, from the bottom up.
  let tail = 0;
  for (let k = Math.ceil(20 + 100 / z + 4 * Math.sqrt(a)); k >= 1; k--) {
    tail = k * (a - k) / (z + 2 * k + 1 - a + tail);
  }
  return front / (z + 1 - a + tail);
}

/** Φ(z). */
export function normalCdf(z: number): number {
  const tail = chiSquaredTail(z * z, 1) / 2;
  return z < 0 ? tail : 1 - tail;
}

/** Φ⁻¹(p), by Newton's steps on log Φ, which is concave, so that they cannot overshoot twice. */
export function normalQuantile(p: number): number {
  if (p > 0.5) return -normalQuantile(1 - p);
  let z = -Math.sqrt(-2 * Math.log(p));
  for (let step = 0; step < 12; step++) {
    const cdf = normalCdf(z);
    z -= Math.log(cdf / p) * cdf * Math.sqrt(2 * Math.PI) * Math.exp(z * z / 2);
  }
  return z;
}
