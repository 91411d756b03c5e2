import { fftSize, planFft } from "./fft.ts";
import { libraryFft2d } from "./library_fft.ts";
import { type Kernels, kernels } from "./wasm.ts";

/** Two images of one size, in rows. */
export type ImagePair = readonly [fixed: Float64Array, moved: Float64Array];

/** The size of the images and the lags wanted: from −reach to reach on each axis. */
export interface Lags {
  readonly nx: number;
  readonly ny: number;
  readonly reachX: number;
  readonly reachY: number;
  /** Whether the images lie on a torus. Otherwise they are zero beyond their edges. */
  readonly wrap?: boolean;
}

/** Where the lag (i, j) stands in a result of `correlate`. */
export function lagIndex({ reachX, reachY }: Lags, i: number, j: number): number {
  return (j + reachY) * (2 * reachX + 1) + i + reachX;
}

/**
 * Σ fixed(u) · moved(u − v) at every lag v, for each pair. Pairs that follow each other with the
 * same fixed image share its transform.
 */
export function correlate(
  pairs: readonly ImagePair[],
  lags: Lags,
  wasm: Kernels | null = kernels(),
): Float64Array[] {
  const { nx, ny, reachX, reachY, wrap } = lags;
  if (wrap && (fftSize(nx) !== nx || fftSize(ny) !== ny)) return byFolding(pairs, lags, wasm);
  const width = wrap ? nx : fftSize(nx + reachX);
  const height = wrap ? ny : fftSize(ny + reachY);
  return wasm
    ? byKernels(wasm, pairs, lags, width, height)
    : pairs.map((pair) => byLibrary(pair, lags, width, height));
}

function modulo(i: number, n: number): number {
  return (i % n + n) % n;
}

/** Real images are transformed two columns at a time, and only half of each spectrum is kept. */
function byKernels(
  compiled: Kernels,
  pairs: readonly ImagePair[],
  lags: Lags,
  width: number,
  height: number,
): Float64Array[] {
  const { nx, ny, reachX, reachY } = lags;
  const halfRows = height / 2 + 1;
  const halfSize = 2 * halfRows * width;
  const inPairs = Math.ceil(nx / 2);
  const outPairs = reachX + 1;
  const outWidth = 2 * reachX + 1;
  using plan = planFft(compiled, width, height, {
    joined: 2 * Math.max(inPairs, outPairs) * height,
    held: halfSize,
    product: halfSize,
  });
  const { wasm, arrays: { joined, held, product }, rows, columns } = plan;
  const transform = (image: Float64Array, spectrum: Float64Array) => {
    joined.fill(0, 0, 2 * inPairs * height);
    for (let j = 0; j < ny; j++) joined.set(image.subarray(j * nx, (j + 1) * nx), 2 * inPairs * j);
    columns(joined, inPairs, inPairs, false);
    wasm.untangleRows(
      joined.byteOffset,
      height,
      inPairs,
      inPairs,
      0,
      halfRows,
      spectrum.byteOffset,
      width,
    );
    rows(spectrum, halfRows, false);
  };
  return pairs.map(([fixed, moved], k) => {
    if (fixed !== pairs[k - 1]?.[0]) transform(fixed, held);
    if (moved !== fixed) transform(moved, product);
    wasm.multiplyConjugate(
      held.byteOffset,
      (moved === fixed ? held : product).byteOffset,
      product.byteOffset,
      halfRows * width,
      1 / (4 * width * height),
    );
    rows(product, halfRows, true);
    wasm.tangleRows(
      product.byteOffset,
      width,
      modulo(-reachX, width),
      joined.byteOffset,
      height,
      outPairs,
    );
    columns(joined, outPairs, outPairs, true);
    const out = new Float64Array(outWidth * (2 * reachY + 1));
    for (let j = -reachY; j <= reachY; j++) {
      const start = 2 * outPairs * modulo(j, height);
      out.set(joined.subarray(start, start + outWidth), (j + reachY) * outWidth);
    }
    return out;
  });
}

function byLibrary(pair: ImagePair, lags: Lags, width: number, height: number): Float64Array {
  const [a, b] = pair.map((image) => {
    const data = new Float64Array(2 * width * height);
    image.forEach((value, i) => data[2 * (Math.floor(i / lags.nx) * width + i % lags.nx)] = value);
    libraryFft2d(data, width, height);
    return data;
  });
  for (let i = 0; i < a.length; i += 2) {
    const re = a[i] * b[i] + a[i + 1] * b[i + 1];
    a[i + 1] = a[i + 1] * b[i] - a[i] * b[i + 1];
    a[i] = re;
  }
  libraryFft2d(a, width, height, true);
  return tabulate(
    lags,
    (i, j) => a[2 * (modulo(j, height) * width + modulo(i, width))] / (width * height),
  );
}

/** A torus of a size that no transform takes: each of its lags is the sum of four planar ones. */
function byFolding(pairs: readonly ImagePair[], lags: Lags, wasm: Kernels | null): Float64Array[] {
  const { nx, ny } = lags;
  const all = { nx, ny, reachX: nx, reachY: ny };
  return correlate(pairs, all, wasm).map((planar) =>
    tabulate(lags, (i, j) => {
      const at = lagIndex(all, modulo(i, nx), modulo(j, ny));
      const below = at - ny * (2 * nx + 1);
      return planar[at] + planar[at - nx] + planar[below] + planar[below - nx];
    })
  );
}

function tabulate(lags: Lags, valueAt: (i: number, j: number) => number): Float64Array {
  const { reachX, reachY } = lags;
  const out = new Float64Array((2 * reachX + 1) * (2 * reachY + 1));
  for (let j = -reachY, at = 0; j <= reachY; j++) {
    for (let i = -reachX; i <= reachX; i++) out[at++] = valueAt(i, j);
  }
  return out;
}
