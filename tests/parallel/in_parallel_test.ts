import {
  coarsenField,
  covariateTest,
  envelopeTest,
  fieldFromFunction,
  inParallel,
  kFunction,
  loadBci,
  relabel,
  setMemoryLimit,
  simulateBinomial,
  spectra,
} from "../../mod.ts";
import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "../assert.ts";
import { lShape, unitSquare } from "../cases.ts";

const points = relabel(
  simulateBinomial(lShape, { count: 30_000, seed: 1 }),
  (_, i) => "abcdef"[i % 6],
);

Deno.test("an analysis can be cancelled, and its errors come back", async () => {
  const control = new AbortController();
  const endless = (points) => {
    for (;;) kFunction(points, { r: [0.2] });
  };
  await assertRejects(
    () =>
      inParallel(points, endless, {
        workers: 2,
        signal: control.signal,
        onProgress: () => control.abort(new Error("enough")),
      }),
    Error,
    "enough",
  );
  await assertRejects(
    () => inParallel(points, (all) => kFunction(all, { r: [9] }), { workers: 2 }),
    RangeError,
    "r reaches 9",
  );
  await assertRejects(
    () => inParallel(1, () => unitSquare, { workers: 1 }),
    ReferenceError,
    "uses: { unitSquare }",
  );
});

Deno.test("work beyond the memory limit is refused, with a remedy that fits", async () => {
  const { trees, elevation, gradient } = await loadBci();
  const before = setMemoryLimit(3);
  const remedy = (work, pattern) => {
    try {
      work();
    } catch (error) {
      assertMatch(error.message, /the limit is 3 MB/);
      return Number(pattern.exec(error.message)[1]);
    }
    assert(false, "it was not refused");
  };
  try {
    const factor = remedy(
      () => covariateTest(trees, gradient, { nuisance: elevation }),
      /coarsenField\(field, (\d+)\)/,
    );
    assert(
      covariateTest(trees, coarsenField(gradient, factor), {
        nuisance: coarsenField(elevation, factor),
      }).pValue < 0.1,
    );
    const maxWavenumber = remedy(
      () => spectra(trees, { maxWavenumber: 1 }),
      /maxWavenumber to ([\d.]+\d)/,
    );
    assertEquals(spectra(trees, { maxWavenumber }).maxWavenumber, maxWavenumber);
    const resolution = remedy(
      () => fieldFromFunction(() => 1, unitSquare, { resolution: 1e6 }),
      /resolution to (\d+)/,
    );
    assertEquals(fieldFromFunction(() => 1, unitSquare, { resolution }).nx, resolution);
    assertThrows(() => simulateBinomial(unitSquare, { count: 1e6 }), RangeError, "smaller window");
    await assertRejects(() => envelopeTest(trees), RangeError, "fewer simulations");
    await assertRejects(
      () => inParallel(trees, (all) => spectra(all, { maxWavenumber: 1 }), { workers: 1 }),
      RangeError,
      "the limit is 3 MB",
    );
  } finally {
    setMemoryLimit(before);
  }
});
