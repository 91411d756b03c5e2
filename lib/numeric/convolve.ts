import { fft2d, fftSize } from "./fft.ts";

/** Plans the convolution of nx × ny images with a kernel that is even along each axis. */
export function convolver(
  { nx, ny }: { readonly nx: number; readonly ny: number },
  reachX: number,
  reachY: number,
  kernel: (i: number, j: number) => number,
): (image: Float64Array) => Float64Array {
  const lastX = Math.min(reachX, nx - 1);
  const lastY = Math.min(reachY, ny - 1);
  const width = fftSize(nx + lastX);
  const height = fftSize(ny + lastY);
  const gains = new Float64Array(2 * width * height);
  for (let j = 0; j <= lastY; j++) {
    for (let i = 0; i <= lastX; i++) {
      const value = kernel(i, j) / (width * height);
      for (const row of [j, (height - j) % height]) {
        gains[2 * (row * width + i)] = gains[2 * (row * width + (width - i) % width)] = value;
      }
    }
  }
  fft2d(gains, width, height);
  return (image) => {
    const data = new Float64Array(gains.length);
    const out = new Float64Array(image.length);
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) data[2 * (j * width + i)] = image[j * nx + i];
    }
    fft2d(data, width, height);
    // An even kernel has a real transform, so both parts of a number take the same gain.
    for (let k = 0; k < data.length; k++) data[k] *= gains[k & ~1];
    fft2d(data, width, height, true);
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) out[j * nx + i] = data[2 * (j * width + i)];
    }
    return out;
  };
}
