// The wavenumbers are (i / width, j / height), within a disc. Half of them stand for all.
import { modeIndex, type Modes } from "../numeric/nonuniform/nonuniform_fft.ts";
import { inParts } from "../parallel/parts.ts";
import { dot } from "../numeric/summaries.ts";
import { type Box, height, width } from "../geometry/window.ts";

/** The largest i and j. */
export function wavenumberLattice(box: Box, maxWavenumber: number): Modes {
  return {
    across: Math.floor(maxWavenumber * width(box) + 1e-6),
    up: Math.floor(maxWavenumber * height(box) + 1e-6),
  };
}

/** The largest i in row j. */
export function rowEnd(box: Box, maxWavenumber: number, j: number): number {
  const rest = (maxWavenumber * width(box)) ** 2 - (j * width(box) / height(box)) ** 2;
  return Math.floor(Math.sqrt(Math.max(0, rest + 1e-6)));
}

/** About how many there are in the half disc. */
export function wavenumberCount(box: Box, maxWavenumber: number): number {
  return Math.PI / 2 * maxWavenumber ** 2 * width(box) * height(box);
}

/** The shortest distance that wavenumbers resolve: half the shortest wavelength. */
export function resolutionOf(maxWavenumber: number): number {
  return 0.5 / maxWavenumber;
}

/** At most about this many wavenumbers of a band are looked at. */
const SAMPLE = 20_000;
/** A mean periodogram stands out when it is off by so many standard errors, and by more than is negligible. */
const STANDARD_ERRORS = 4.5;
const NEGLIGIBLE = 0.005;

/**
 * Whether the wavenumbers between `low` and `high` still change any curve: whether the mean
 * periodogram of any pair of types stands out there from that of independent points.
 */
export function addsStructure(
  box: Box & { area: number },
  types: readonly { count: number; transform: Float32Array }[],
  modes: Modes,
  [low, high]: readonly [number, number],
): boolean {
  const stride = Math.ceil(
    Math.sqrt((wavenumberCount(box, high) - wavenumberCount(box, low)) / SAMPLE),
  );
  const places: number[] = [];
  for (let j = 1; j <= wavenumberLattice(box, high).up; j += stride) {
    const inner = j > wavenumberLattice(box, low).up ? -1 : rowEnd(box, low, j);
    const end = rowEnd(box, high, j);
    for (let i = -end; i <= end; i += stride) {
      if (Math.abs(i) > inner) places.push(modeIndex(modes, 2 * i, 2 * j));
    }
  }
  const samples = types.map(({ count, transform }) => {
    const values = new Float64Array(2 * places.length);
    const scale = 1 / Math.sqrt(count);
    places.forEach((at, k) => {
      values[2 * k] = scale * transform[at];
      values[2 * k + 1] = scale * transform[at + 1];
    });
    return values;
  });
  // Neighbouring wavenumbers are the more alike, the less of the box the points take up.
  const band = wavenumberCount(box, high) - wavenumberCount(box, low);
  const crowding = inParts(types.length, (k) => {
    const { count, transform } = types[k];
    let excess = 0;
    for (let j = 1; j <= wavenumberLattice(box, low).up; j++) {
      const end = rowEnd(box, low, j);
      for (
        let at = modeIndex(modes, -2 * end, 2 * j);
        at <= modeIndex(modes, 2 * end, 2 * j);
        at += 4
      ) {
        excess += (transform[at] ** 2 + transform[at + 1] ** 2) / count - 1;
      }
    }
    return Float64Array.of(
      Math.max(0, 2 * excess / count) + width(box) * height(box) / box.area - 1,
    );
  }).map(([value]) => value);
  return samples.some((a, x) =>
    samples.slice(0, x + 1).some((b, y) => {
      const error = Math.sqrt(1 / places.length + Math.sqrt(crowding[x] * crowding[y]) / band);
      return Math.abs(dot(a, b) / places.length - +(x === y)) >
        NEGLIGIBLE + STANDARD_ERRORS * error;
    })
  );
}
