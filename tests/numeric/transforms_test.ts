import { correlate, lagIndex } from "../../lib/numeric/correlate.ts";
import { fft2d, fftSize } from "../../lib/numeric/fft.ts";
import { directGaussSums } from "../../lib/numeric/gauss/gauss_direct.ts";
import { latticeGaussSums } from "../../lib/numeric/gauss/gauss_lattice.ts";
import { libraryFft2d } from "../../lib/numeric/library_fft.ts";
import { kernels } from "../../lib/numeric/wasm.ts";
import { assert } from "../assert.ts";
import { assertClose, forSeeds } from "../cases.ts";

const noise = (draw, n) => Float64Array.from({ length: n }, () => draw(-1, 1));

Deno.test("the WebAssembly kernels load", () => assert(kernels()));

Deno.test("both FFTs equal the plain transform", () =>
  forSeeds(25, (draw) => {
    const nx = fftSize(draw.whole(1, 50));
    const ny = fftSize(draw.whole(1, 20));
    const inverse = draw() < 0.5;
    const data = noise(draw, 2 * nx * ny);
    const plain = data.map((_, out) => {
      const k = (out >> 1) % nx;
      const l = Math.floor((out >> 1) / nx);
      let total = 0;
      for (let at = 0; at < nx * ny; at++) {
        const angle =
          (inverse ? 2 : -2) * Math.PI * (k * (at % nx) / nx + l * Math.floor(at / nx) / ny) -
          (out % 2) * Math.PI / 2;
        total += data[2 * at] * Math.cos(angle) - data[2 * at + 1] * Math.sin(angle);
      }
      return total;
    });
    for (const transform of [fft2d, libraryFft2d]) {
      const copy = data.slice();
      transform(copy, nx, ny, inverse);
      assertClose(copy, plain, 1e-12);
    }
  }));

Deno.test("correlations equal the plain sum, in the plane and on a torus, by kernels and by fft.js", () =>
  forSeeds(80, (draw) => {
    const nx = draw.whole(1, 20);
    const ny = draw.whole(1, 20);
    const wrap = draw() < 0.5;
    const lags = { nx, ny, wrap, reachX: draw.whole(0, nx - 1), reachY: draw.whole(0, ny - 1) };
    const a = noise(draw, nx * ny);
    const b = noise(draw, nx * ny);
    const plain = [];
    for (let j = -lags.reachY; j <= lags.reachY; j++) {
      for (let i = -lags.reachX; i <= lags.reachX; i++) {
        plain[lagIndex(lags, i, j)] = a.reduce((total, value, at) => {
          const u = at % nx - i;
          const v = Math.floor(at / nx) - j;
          return wrap || (u >= 0 && u < nx && v >= 0 && v < ny)
            ? total + value * b[(v + ny) % ny * nx + (u + nx) % nx]
            : total;
        }, 0);
      }
    }
    for (const wasm of [kernels(), null]) {
      assertClose(correlate([[a, a], [a, b]], lags, wasm)[1], plain, 1e-12);
    }
  }));

Deno.test("Gaussian sums equal the double sum by every route", () =>
  forSeeds(24, (draw, seed) => {
    const m = 1 + seed % 6;
    const n = draw.whole(100, 300);
    const bandwidths = Array.from({ length: m }, () => draw(0.3, 0.8));
    const sources = bandwidths.map(() => noise(draw, n));
    const targets = bandwidths.map(() => noise(draw, 40));
    const problem = {
      sources,
      targets,
      bandwidths,
      weights: [noise(draw, n).map(Math.abs), noise(draw, n).map((w) => 1e50 * Math.abs(w))],
    };
    const plain = problem.weights.map((weights) =>
      targets[0].map((_, t) =>
        weights.reduce((total, w, s) =>
          total + w * Math.exp(
              -0.5 *
                bandwidths.reduce((d, h, j) => d + ((sources[j][s] - targets[j][t]) / h) ** 2, 0),
            ), 0)
      )
    );
    for (const wasm of [kernels(), null]) {
      directGaussSums(problem, wasm).forEach((sums, w) => assertClose(sums, plain[w], 2e-5));
    }
    if (m <= 4) {
      latticeGaussSums(problem).forEach((sums, w) =>
        assertClose(sums, plain[w], [2e-4, 2e-4, 5e-3, 1e-2][m - 1])
      );
    }
  }));
