import * as s from "../../mod.ts";
import { sum } from "../../lib/numeric/summaries.ts";
import { atomParts } from "../../lib/spectral/atoms.ts";
import { assertAlmostEquals, assertEquals, assertMatch, assertThrows } from "../assert.ts";
import { assertClose, assertWarns, forSeeds, randomPattern, randomWindow } from "../cases.ts";

const { trees } = await s.loadLongleaf();
const { dbh } = trees.columns;
const withColumns = (columns, type?) =>
  s.pattern({ x: trees.x, y: trees.y, type, columns }, trees.window);
const coarse = { maxWavenumber: 0.15, tapers: 9 };

Deno.test("a mark with two values is a weighted sum of two types, on any window", () =>
  forSeeds(3, (draw) => {
    const { x, y, window } = randomPattern(draw, randomWindow(draw), 300);
    const size = x.map((at) => +(Math.sin(3 * at) + draw(-1, 1) > 0.3));
    const options = { maxWavenumber: 2.5, tapers: 9 };
    const marked = s.spectra(s.pattern({ x, y, columns: { size } }, window), {
      ...options,
      marks: ["size"],
    });
    const typed = s.spectra(s.pattern({ x, y, type: size }, window), options);
    const r = [0.3, 0.6];
    const c = (all, ...between) => s.partialC(all, { between, given: [], r }).value;
    const [small, both, large] = [c(typed, "0", "0"), c(typed, "0", "1"), c(typed, "1", "1")];
    const centre = typed.atoms[1] / sum(typed.atoms);
    const spread = Math.sqrt(sum(size.map((value) => (value - centre) ** 2)) / 300);
    const [u, v] = [-centre / spread, (1 - centre) / spread];
    assertClose(
      c(marked, "size", "size"),
      r.map((_, k) => u * u * small[k] + 2 * u * v * both[k] + v * v * large[k]),
      1e-4,
    );
    assertClose(
      c(marked, "size", "points"),
      r.map((_, k) => u * small[k] + (u + v) * both[k] + v * large[k]),
      1e-4,
    );
  }));

Deno.test("given a mark, another is the same whatever multiple of the first it holds", () => {
  const noise = dbh.map((_, i) => Math.sin(i * i));
  const [plain, mixed] = [0, 0.05].map((share) => {
    const points = withColumns({ dbh, other: noise.map((value, i) => value + share * dbh[i]) });
    const all = s.spectra(points, { ...coarse, marks: ["dbh", "other"] });
    const question = { between: ["other", "other"], r: [5, 10] };
    const test = s.partialTest(all, { ...question, simulations: 99 });
    const unit = all.processes[2].scale ** 2;
    assertAlmostEquals(sum(atomParts(all, 0, 2, []).parts), 0, 1e-12);
    const values = s.partialC(all, question).value.map((value) => value * unit);
    return { values, pValue: test.pValue };
  });
  assertClose(mixed.values, plain.values, 1e-3);
  assertEquals(mixed.pValue, plain.pValue);
});

Deno.test("the test of a mark ranks the direct estimate of its curve", () => {
  const all = s.spectra(trees, { ...coarse, marks: ["dbh"] });
  for (const between of [["dbh", "dbh"], ["dbh", "points"]]) {
    const options = { between, r: [5, 10] };
    const { curve, pValue, warnings } = s.partialTest(all, { ...options, simulations: 99 });
    assertEquals([pValue, warnings], [0.01, []]);
    assertClose(
      curve.value,
      s.lFunction(s.partialK(all, { ...options, route: "direct" })).value,
      1e-4,
    );
  }
  assertMatch(String(all), /marks: dbh/);
  assertEquals(s.partialMatrix(all).curves[0][0].options.given, ["dbh"]);
  assertEquals(s.predictionKernel(all, { of: "points" }).kernels[0].isType, false);
});

Deno.test("marks that spectra cannot use are refused, and missing ones are counted", () => {
  const refused = (points, marks, text) =>
    assertThrows(() => s.spectra(points, { ...coarse, marks }), Error, text);
  const large = dbh.map((value) => +(value > 30));
  refused(withColumns({ large }, large), ["large"], "predict large exactly");
  refused(
    withColumns({ dbh, girth: dbh.map((value) => Math.PI * value) }),
    ["dbh", "girth"],
    "predict girth exactly",
  );
  refused(withColumns({ dbh: dbh.map(() => 2) }), ["dbh"], "is 2 at every point");
  refused(withColumns({ dbh: dbh.map(() => NaN) }), ["dbh"], "missing at 584 of 584");
  refused(withColumns({ dbh: Array.from(dbh, () => "big") }), ["dbh"], "holds text");
  refused(withColumns({ points: dbh }), ["points"], "Rename one");
  assertWarns(
    s.spectra(withColumns({ dbh: dbh.with(0, NaN) }), { ...coarse, marks: ["dbh"] }),
    /missing at 1 of 584/,
  );
});
