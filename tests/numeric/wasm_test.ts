import { fft2d } from "../../lib/numeric/fft.ts";
import { kernels, reserve } from "../../lib/numeric/wasm.ts";
import { assert, assertEquals } from "../assert.ts";

Deno.test("scratch memory keeps its contents while other kernels run, and is then used again", () => {
  let owned;
  {
    using scratch = reserve(kernels(), { values: 100 });
    scratch.arrays.values.fill(7);
    fft2d(new Float64Array(2 * 256 * 256).fill(1), 256, 256);
    assertEquals([...scratch.arrays.values], Array(100).fill(7));
    owned = scratch.wasm;
  }
  using next = reserve(kernels(), { values: 1 });
  assert(next.wasm === owned);
});
