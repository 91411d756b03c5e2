// @stdlib has these functions too, but it brings some 200 packages, and loading them more than
// doubles the time that Stipple takes to start.

/** Beyond so many degrees of freedom, Student's t differs from the normal by less than 10⁻⁷. */
const NEARLY_NORMAL = 1e7;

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

/** P(T > t) for Student's t, whose degrees of freedom need not be whole. */
export function studentTail(t: number, degrees: number): number {
  const tail = degrees > NEARLY_NORMAL ? normalCdf(-Math.abs(t)) : fTail(t * t, 1, degrees) / 2;
  return t < 0 ? 1 - tail : tail;
}

/** The quantile of Student's t, by Newton's steps in asinh t, against which the log of the tail is nearly straight. */
export function studentQuantile(p: number, degrees: number): number {
  if (p < 0.5) return -upperQuantile(p, degrees);
  return p > 0.5 ? upperQuantile(1 - p, degrees) : p - 0.5;
}

function upperQuantile(tail: number, degrees: number): number {
  if (!(degrees > 0)) return NaN;
  if (tail === 0) return Infinity;
  if (degrees > 1e12) return -normalQuantile(tail);
  const logScale = logGamma((degrees + 1) / 2) - logGamma(degrees / 2) -
    Math.log(degrees * Math.PI) / 2;
  let at = Math.asinh(-normalQuantile(tail));
  for (let step = 0; step < 64 && at < 350; step++) {
    const t = Math.sinh(at);
    const logTail = Math.log(studentTail(t, degrees));
    const logDensity = logScale - (degrees + 1) / 2 * Math.log1p(t * t / degrees);
    const change = (logTail - Math.log(tail)) * Math.exp(logTail - logDensity) / Math.cosh(at);
    // A tail that underflows has been overshot.
    at = Number.isFinite(change) ? at + change : 0.9 * at;
    if (Math.abs(change) <= 1e-10 * at) break;
  }
  return Math.sinh(Math.min(at, 350));
}

/** P(F > x) for Fisher's F, with the degrees of freedom of its numerator and its denominator. */
export function fTail(x: number, numerator: number, denominator: number): number {
  if (x <= 0) return 1;
  const odds = numerator * x / denominator;
  const a = denominator / 2;
  const b = numerator / 2;
  const lower = 1 / (1 + odds);
  const upper = 1 / (1 + 1 / odds);
  return lower > (a + 1) / (a + b + 2)
    ? 1 - incompleteBeta(upper, lower, b, a)
    : incompleteBeta(lower, upper, a, b);
}

/** I_x(a, b) with y = 1 − x, by its continued fraction, which converges fast below the mean. */
function incompleteBeta(x: number, y: number, a: number, b: number): number {
  const logBeta = logGamma(a) + logGamma(b) - logGamma(a + b);
  let tail = 0;
  for (let m = Math.ceil(60 + 3 * Math.sqrt(Math.max(a, b))); m >= 0; m--) {
    const even = (m + 1) * (b - m - 1) * x / ((a + 2 * m + 1) * (a + 2 * m + 2));
    const odd = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1));
    tail = odd / (1 + even / (1 + tail));
  }
  return Math.exp(a * Math.log(x) + b * Math.log(y) - logBeta) / (a * (1 + tail));
}
