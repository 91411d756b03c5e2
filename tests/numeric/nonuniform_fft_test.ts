import { besselJ0, besselJ1 } from "../../lib/numeric/bessel.ts";
import {
  modeIndex,
  nonuniformFft,
  transformLength,
} from "../../lib/numeric/nonuniform/nonuniform_fft.ts";
import { kernels } from "../../lib/numeric/wasm.ts";
import { assert, assertAlmostEquals } from "../assert.ts";
import { forSeeds } from "../cases.ts";

function directSum({ x, y, weights }, modes) {
  const out = new Float64Array(transformLength(modes));
  for (let q = 0; q <= modes.up; q++) {
    for (let p = -modes.across; p <= modes.across; p++) {
      x.forEach((_, i) => {
        const phase = -2 * Math.PI * (p * x[i] + q * y[i]);
        out[modeIndex(modes, p, q)] += (weights?.[i] ?? 1) * Math.cos(phase);
        out[modeIndex(modes, p, q) + 1] += (weights?.[i] ?? 1) * Math.sin(phase);
      });
    }
  }
  return out;
}

const norm = (values) => Math.sqrt(values.reduce((total, value) => total + value * value, 0));

Deno.test("the non-uniform FFT meets every accuracy from 1e-3 to 1e-12, with and without the kernels", () =>
  forSeeds(12, (draw) => {
    const n = draw.whole(1, 200);
    const span = draw.whole(1, 2) / 2;
    const [x, y] = [0, 1].map(() => Float64Array.from({ length: n }, () => draw(0, span)));
    x[0] = span;
    y[n - 1] = draw.whole(0, 1) * span;
    const sources = { x, y, weights: n % 3 ? x.map(() => draw(-1, 1)) : undefined };
    const modes = { across: draw.whole(0, 40), up: draw.whole(1, 25) };
    const exact = directSum(sources, modes);
    for (let digits = 3; digits <= 12; digits++) {
      for (const wasm of digits % 3 ? [kernels()] : [kernels(), null]) {
        const fast = nonuniformFft(
          sources,
          modes,
          10 ** -digits,
          new Float64Array(exact.length),
          wasm,
        );
        const error = norm(fast.map((value, i) => value - exact[i])) / norm(exact);
        assert(error <= 10 ** -digits, `${error} at ${digits} digits`);
      }
    }
  }));

Deno.test("the Bessel functions equal their integrals", () => {
  for (const x of [0, 1e-5, 1e-3, 0.1, 1, 2.4048, 7, 15, 24.99, 25, 60, 500]) {
    [besselJ0, besselJ1].forEach((bessel, order) => {
      let total = 0;
      for (let k = 0; k < 1000; k++) {
        total += Math.cos(order * k * Math.PI / 500 - x * Math.sin(k * Math.PI / 500));
      }
      assertAlmostEquals(bessel(x), total / 1000, 1e-13, `J${order}(${x})`);
    });
  }
});
