// Sums over discs about every cell of a habitat, by FFT, and the spectra that give their variance.
import { stepX, stepY } from "../../geometry/grid.ts";
import type { Cells } from "../../geometry/cells.ts";
import { fft2d, fftSize } from "../../numeric/fft.ts";

/** The discs of several radii on one grid. Arrays over cells follow the order of `places`. */
export interface Discs {
  readonly nx: number;
  readonly ny: number;
  /** Where each cell stands in the padded image. */
  readonly places: Int32Array;
  /** The transform of each disc, which is real, divided by the size of the image. */
  readonly gains: readonly Float64Array[];
  /** The shell of each wavenumber, and the number of wavenumbers in each shell. */
  readonly shellOf: Uint8Array;
  readonly shellSizes: Float64Array;
  /** For each disc, the share of a Poisson count's variance that comes from each shell. */
  readonly shellShares: readonly Float64Array[];
  /** The same for the covariance of each disc's count with that of the next. */
  readonly sharedShares: readonly Float64Array[];
}

/** `listed` are the cells of the grid that arrays will hold, in their order. */
export function planDiscs(cells: Cells, listed: Int32Array, r: Float64Array): Discs {
  const dx = stepX(cells);
  const dy = stepY(cells);
  const reachOf = (radius: number, step: number, count: number) =>
    Math.min(count - 1, Math.ceil(radius / step));
  const nx = fftSize(cells.nx + reachOf(r.at(-1)!, dx, cells.nx));
  const ny = fftSize(cells.ny + reachOf(r.at(-1)!, dy, cells.ny));
  const { shellOf, shellSizes } = shellsOf(nx, ny, dx, dy);
  const gains: Float64Array[] = [];
  const image = new Float64Array(2 * nx * ny);
  // An even kernel has a real transform, so one complex transform gives those of two discs.
  for (let first = 0; first < r.length; first += 2) {
    image.fill(0);
    const radii = r.subarray(first, first + 2);
    radii.forEach((radius, part) => {
      for (let j = reachOf(radius, dy, cells.ny); j >= 0; j--) {
        for (let i = reachOf(radius, dx, cells.nx); i >= 0; i--) {
          const chance = chanceWithin(radius, i, j, dx, dy);
          for (const row of [j * nx, (ny - j) % ny * nx]) {
            image[2 * (row + i) + part] = image[2 * (row + (nx - i) % nx) + part] = chance;
          }
        }
      }
    });
    fft2d(image, nx, ny);
    radii.forEach((_, part) => {
      const gain = new Float64Array(nx * ny);
      for (let k = 0; k < gain.length; k++) gain[k] = image[2 * k + part] / gain.length;
      gains.push(gain);
    });
  }
  const sharesOf = (inner: Float64Array, outer: Float64Array) => {
    const shares = new Float64Array(shellSizes.length);
    for (let k = 0; k < inner.length; k++) shares[shellOf[k]] += inner[k] * outer[k];
    return shares.map((share) => share / inner[0]);
  };
  return {
    nx,
    ny,
    places: listed.map((cell) => Math.floor(cell / cells.nx) * nx + cell % cells.nx),
    gains,
    shellOf,
    shellSizes,
    shellShares: gains.map((gain) => sharesOf(gain, gain)),
    sharedShares: gains.slice(1).map((outer, disc) => sharesOf(gains[disc], outer)),
  };
}

const ANGLES = 48;

/** The chance that uniform points of two cells, i columns and j rows apart, lie within a radius. */
export function chanceWithin(radius: number, i: number, j: number, dx: number, dy: number): number {
  const beyond = (gap: number) =>
    (Math.max(0, i + gap) * dx) ** 2 + (Math.max(0, j + gap) * dy) ** 2 >= radius * radius;
  if (beyond(-1)) return 0;
  if (!beyond(1)) return 1;
  // The difference of the two points has a triangular density along each axis.
  const triangular = (t: number) =>
    t <= -1 ? 0 : t >= 1 ? 1 : t < 0 ? (1 + t) ** 2 / 2 : 1 - (1 - t) ** 2 / 2;
  const angleAt = (column: number) => Math.asin(Math.max(-1, Math.min(1, column * dx / radius)));
  const from = angleAt(i - 1);
  const step = (angleAt(i + 1) - from) / ANGLES;
  let chance = 0;
  for (let k = 0, left = triangular(radius * Math.sin(from) / dx - i); k < ANGLES; k++) {
    const right = triangular(radius * Math.sin(from + (k + 1) * step) / dx - i);
    const half = radius * Math.cos(from + (k + 0.5) * step) / dy;
    chance += (right - left) * (triangular(half - j) - triangular(-half - j));
    left = right;
  }
  return chance;
}

/** Each shell of wavenumbers is √2 times as wide as the one before. The last takes in the corners. */
function shellsOf(
  nx: number,
  ny: number,
  dx: number,
  dy: number,
): Pick<Discs, "shellOf" | "shellSizes"> {
  const longer = Math.max(nx * dx, ny * dy);
  const last = Math.max(0, Math.floor(2 * Math.log2(longer / (2 * Math.min(dx, dy)))) - 1);
  const shellOf = new Uint8Array(nx * ny);
  const shellSizes = new Float64Array(last + 1);
  for (let j = 0; j < ny; j++) {
    const up = (Math.min(j, ny - j) * longer / (ny * dy)) ** 2;
    for (let i = 0; i < nx; i++) {
      const square = up + (Math.min(i, nx - i) * longer / (nx * dx)) ** 2;
      const shell = Math.min(last, Math.max(0, 31 - Math.clz32(Math.min(2 ** 31, square + 1e-6))));
      shellOf[j * nx + i] = shell;
      shellSizes[shell]++;
    }
  }
  return { shellOf, shellSizes };
}

/** The transform of one array over the cells plus i times another. */
export function transformPair(
  { nx, ny, places }: Discs,
  real: Float64Array,
  imaginary: Float64Array,
): Float64Array {
  const image = new Float64Array(2 * nx * ny);
  for (let cell = 0; cell < places.length; cell++) {
    image[2 * places[cell]] = real[cell];
    image[2 * places[cell] + 1] = imaginary[cell];
  }
  fft2d(image, nx, ny);
  return image;
}

/** Fills `image` with the sums of both arrays of a transform over the disc about each cell. */
export function sumOverDisc(
  { nx, ny, gains }: Discs,
  disc: number,
  transform: Float64Array,
  image: Float64Array,
): void {
  const gain = gains[disc];
  for (let k = 0; k < gain.length; k++) {
    image[2 * k] = transform[2 * k] * gain[k];
    image[2 * k + 1] = transform[2 * k + 1] * gain[k];
  }
  fft2d(image, nx, ny, true);
}

/** The mean periodogram, in each shell, of the second array of a transform. */
export function shellPower(
  { nx, ny, shellOf, shellSizes }: Discs,
  transform: Float64Array,
): Float64Array {
  const power = new Float64Array(shellSizes.length);
  for (let j = 0; j < ny; j++) {
    const mirror = (ny - j) % ny * nx;
    for (let i = 0; i < nx; i++) {
      const k = j * nx + i;
      const opposite = mirror + (i && nx - i);
      const re = transform[2 * k] - transform[2 * opposite];
      const im = transform[2 * k + 1] + transform[2 * opposite + 1];
      power[shellOf[k]] += re * re + im * im;
    }
  }
  return power.map((total, shell) => total / (4 * shellSizes[shell]) || 0);
}

/**
 * The discs, scaled so that the pairs of places within each radius have the given total measure.
 * A cell on the outline counts as evenly spread over its whole square, which this makes up for.
 */
export function calibrated(discs: Discs, area: Float64Array, measures: Float64Array): Discs {
  const transform = transformPair(discs, area, new Float64Array(area.length));
  const gains = discs.gains.map((gain, disc) => {
    let onGrid = 0;
    for (let k = 0; k < gain.length; k++) {
      onGrid += gain[k] * (transform[2 * k] ** 2 + transform[2 * k + 1] ** 2);
    }
    const factor = measures[disc] / onGrid;
    const scaled = new Float64Array(gain.length);
    for (let k = 0; k < gain.length; k++) scaled[k] = gain[k] * factor;
    return scaled;
  });
  return { ...discs, gains };
}
