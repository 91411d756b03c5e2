// γ(h) = ∫ ρ₁(u)·ρ₂(u + h) du in a cuboid, by which the global estimators divide a pair.
import { stepsOf } from "../../field/voxels.ts";
import { type Cuboid, sidesOf } from "../../geometry/cuboid.ts";
import type { Intensity3d } from "../../intensity/solid/intensity3d.ts";
import { type KernelIntensity3d, ownProducts } from "../../intensity/solid/kernel3d.ts";
import { fft2d, fftSize } from "../../numeric/fft.ts";
import { eachNode } from "../../numeric/quadrature.ts";
import { type Tensor, tensorOf, transformAxes, trilinear } from "../../numeric/tensor.ts";
import { checkMemory } from "../../value/memory.ts";

export type Gamma3d = (dx: number, dy: number, dz: number) => number;

/** γ of constant intensities of 1: the volume that the cuboid shares with its shifted copy. */
export function cuboidOverlap(window: Cuboid): Gamma3d {
  const [a, b, c] = sidesOf(window);
  return (dx, dy, dz) =>
    Math.max(0, a - Math.abs(dx)) * Math.max(0, b - Math.abs(dy)) * Math.max(0, c - Math.abs(dz));
}

/**
 * γ out to a distance. A missing intensity is 1. For values on voxels, γ is exactly linear on each
 * axis between the whole lags. With `leaveOut`, the first is a kernel estimate and the second is it too.
 */
export function intensityGamma(
  window: Cuboid,
  intensities: readonly (Intensity3d | undefined)[],
  reach: number,
  leaveOut: boolean,
): Gamma3d {
  const cells = [0, 1, 2].map((axis) =>
    Math.max(...intensities.map((intensity) => intensity?.voxels.cells[axis] ?? 1))
  );
  const [first, second] = intensities.map((intensity) =>
    intensity ? refined(intensity.voxels, cells) : tensorOf(cells, () => 1)
  );
  const [dx, dy, dz] = stepsOf(window, cells);
  const lags = [dx, dy, dz].map((step, axis) => Math.min(cells[axis], Math.ceil(reach / step) + 1));
  const table = laggedProducts(first, second, lags);
  const own = leaveOut && ownProducts(intensities[0] as KernelIntensity3d, lags).values;
  // What is left without the points' own terms must stand clear of their error, and of rounding.
  const floor = 1e-9 * trilinear(table, lags[0], lags[1], lags[2]) * dx * dy * dz;
  table.values.forEach((total, at) => {
    const all = total * dx * dy * dz;
    const left = own ? own[at] : 0;
    table.values[at] = all > 1.01 * left + floor ? all - left : 0;
  });
  const [nx, ny, nz] = lags;
  return (x, y, z) =>
    Math.abs(x) >= nx * dx || Math.abs(y) >= ny * dy || Math.abs(z) >= nz * dz
      ? 0
      : trilinear(table, nx + x / dx, ny + y / dy, nz + z / dz);
}

/** The same values on as many voxels or more, each of which gets the mean of what it covers. */
function refined(voxels: Tensor, cells: readonly number[]): Tensor {
  if (cells.every((count, axis) => count === voxels.cells[axis])) return voxels;
  const matrices = voxels.cells.map((count, axis) => {
    const ratio = cells[axis] / count;
    return Array.from(
      { length: cells[axis] },
      (_, fine) =>
        new Float64Array(count).map((_, coarse) =>
          Math.max(0, Math.min(fine + 1, (coarse + 1) * ratio) - Math.max(fine, coarse * ratio))
        ),
    );
  });
  return transformAxes(voxels, matrices);
}

/**
 * Σ a(u)·b(u + h) at the lags from −`lags` to `lags`. With zeros between them, the rows of a layer can
 * be laid end to end, and so the planar transform serves.
 */
function laggedProducts(a: Tensor, b: Tensor, lags: readonly number[]): Tensor {
  const [nx, ny, nz] = a.cells.map((count, axis) => fftSize(count + lags[axis]));
  const layer = nx * ny;
  checkMemory("weight the pairs", 48 * layer * nz, () => "Use a larger bandwidth, or a smaller r");
  const transform = ({ cells, values }: Tensor) => {
    const data = new Float64Array(2 * layer * nz);
    for (let k = 0, at = 0; k < cells[2]; k++) {
      for (let j = 0; j < cells[1]; j++) {
        for (let i = 0; i < cells[0]; i++) data[2 * (k * layer + j * nx + i)] = values[at++];
      }
    }
    fft2d(data, layer, nz);
    return data;
  };
  const first = transform(a);
  const data = a === b ? first : transform(b);
  for (let at = 0; at < data.length; at += 2) {
    const real = first[at] * data[at] + first[at + 1] * data[at + 1];
    data[at + 1] = first[at] * data[at + 1] - first[at + 1] * data[at];
    data[at] = real;
  }
  fft2d(data, layer, nz, true);
  return tensorOf(lags.map((lag) => 2 * lag + 1), (i, j, k) => {
    const inLayer = ((j - lags[1]) * nx + i - lags[0] + layer) % layer;
    return data[2 * ((k - lags[2] + nz) % nz * layer + inLayer)] / (layer * nz);
  });
}

/**
 * The mean of γ over a sphere. γ has a crease on each plane of two axes, so each octant has a rule of
 * its own. The pole is on the shortest axis, and the rule covers only the band that a slab leaves.
 */
export function sphereMean(window: Cuboid, gamma: Gamma3d, radius: number): number {
  const sides = sidesOf(window);
  const pole = sides.indexOf(Math.min(...sides));
  const lag = [0, 0, 0];
  let total = 0;
  eachNode(0, Math.asin(Math.min(1, sides[pole] / radius)), 2, (latitude, weight) => {
    const ring = Math.cos(latitude);
    eachNode(0, 2 * Math.PI, 8, (longitude, arc) => {
      lag[pole] = radius * Math.sin(latitude);
      lag[(pole + 1) % 3] = radius * ring * Math.cos(longitude);
      lag[(pole + 2) % 3] = radius * ring * Math.sin(longitude);
      const [x, y, z] = lag;
      total += weight * arc * ring * (gamma(x, y, z) + gamma(-x, -y, -z));
    });
  });
  return total / (4 * Math.PI);
}
