// The figures for three dimensions. Name one table: known, kernel, partial, envelope or colocation.
import * as s from "../mod.ts";
import { createRandom } from "../lib/numeric/random.ts";
import { deviation, mean } from "../lib/numeric/summaries.ts";
import { normal, poissonCounts } from "../lib/numeric/variates.ts";
import { printTable } from "./table.ts";

const cube = s.cuboid({ x: [0, 1], y: [0, 1], z: [0, 1] });
const ball = (r: number) => 4 / 3 * Math.PI * r ** 3;
const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed);
const withError = (values: number[]) =>
  `${mean(values).toFixed(3)} ± ${(deviation(values) / Math.sqrt(values.length)).toFixed(3)}`;
const share = (pValues: number[]) => mean(pValues.map((p) => Number(p <= 0.05))).toFixed(3);

/** A mean of 400 points, three times as dense on one side and with waves in z. */
export const waves: s.Function3d = (x, _y, z) =>
  400 * (0.5 + x) * (1 + 0.6 * Math.cos(4 * Math.PI * z));

/** The mean of K over its true value at each distance, and the root mean square error of L. */
function ratios(name: string, curves: { r: Float64Array; value: Float64Array }[]): s.Row {
  const [{ r }] = curves;
  const columns = Array.from(r, (at, i) => [
    `r = ${at}`,
    withError(curves.map(({ value }) => value[i] / ball(at))),
  ]);
  const squares = curves.map(({ value }) =>
    mean(value.map((k, i) => (Math.cbrt(k / ball(1)) - r[i]) ** 2))
  );
  return {
    estimator: name,
    ...Object.fromEntries(columns),
    "RMSE of L": Math.sqrt(mean(squares)).toFixed(4),
  };
}

function compared(count: number, intensityOf: (points: s.Pattern3d) => s.Intensity3d): s.Row[] {
  const r = [0.05, 0.1, 0.2];
  const curves = seeds(count).map((seed) => {
    const intensity = intensityOf(s.simulatePoisson(cube, { intensity: waves, seed }));
    return [s.kFunction(intensity, { r }), s.kFunction(intensity, { r, weighting: "local" })];
  });
  return ["global", "local"].map((name, k) => ratios(name, curves.map((both) => both[k])));
}

/** Parents, and two types of offspring that know nothing of each other, seen in the unit cube. */
export function family(seed: number, sigma = 0.02): s.Pattern3d {
  const around = s.cuboid({ x: [-0.1, 1.1], y: [-0.1, 1.1], z: [-0.1, 1.1] });
  const { x, y, z } = s.simulatePoisson(around, { intensity: 300, seed });
  const random = createRandom(seed);
  const size = poissonCounts(random, 3);
  const rows = Array.from(x, (_, i) => ({ x: x[i], y: y[i], z: z[i], type: "parent" }));
  const moved = (at: number) => at + sigma * normal(random);
  const offspring = ["a", "b"].flatMap((type) =>
    rows.flatMap(({ x, y, z }) =>
      Array.from({ length: size() }, () => ({ x: moved(x), y: moved(y), z: moved(z), type }))
    )
  );
  const isInside = ({ x, y, z }: typeof rows[0]) =>
    Math.min(x, y, z) >= 0 && Math.max(x, y, z) <= 1;
  return s.pattern3d([...rows, ...offspring].filter(isInside), cube);
}

const TABLES: Record<string, () => s.Row[] | Promise<s.Row[]>> = {
  known: () => compared(200, (points) => s.knownIntensity(points, waves)),
  kernel: () => compared(100, (points) => s.kernelIntensity(points)),
  partial() {
    const r = [0.05, 0.075, 0.1];
    const curves = seeds(60).map((seed) => {
      const all = s.spectra(family(seed), { maxWavenumber: 15 });
      return [[], ["parent"]].map((given) => s.partialK(all, { between: ["a", "b"], given, r }));
    });
    return ["ordinary", "given the parents"].map((name, k) =>
      ratios(name, curves.map((both) => both[k]))
    );
  },
  async envelope() {
    const pValues = [];
    for (const seed of seeds(1000)) {
      const curve = s.kFunction(s.simulateBinomial(cube, { count: 30, seed }), { r: [0.15, 0.25] });
      pValues.push((await s.envelopeTest(curve, { simulations: 19, workers: 0, seed })).pValue);
    }
    return [{ test: "envelope of K, 30 uniform points", "rejected at 0.05": share(pValues) }];
  },
  colocation() {
    const clumps = (seed: number) =>
      s.simulateThomas(cube, { parentIntensity: 40, clusterSize: 5, sigma: 0.04, seed });
    const tests = seeds(400).map((seed) => {
      const rest = s.simulateBinomial(cube, { count: 1000, seed });
      const cells = s.combinePatterns({ a: clumps(2 * seed), b: clumps(2 * seed + 1), rest });
      const [first, second] = [0, 1].map((k) => s.subset(rest, (_, i) => i % 4 === k));
      const others = s.subset(rest, (_, i) => i % 4 > 1);
      return [
        s.colocation(s.combinePatterns({ a: first, b: second, others }), { r: 0.12 }),
        s.colocation(cells, { r: 0.12 }),
        s.colocation(cells, { r: 0.12, clustering: false }),
      ].map(({ rows }) => rows.find(({ from, to }) => from === "a" && to === "b")!);
    });
    return ["random labels", "two clustered types", "the same, with clustering: false"]
      .map((name, k) => ({
        test: name,
        "rejected at 0.05": share(tests.map((all) => all[k].pValue)),
        "mean of z²": mean(tests.map((all) => all[k].z ** 2)).toFixed(2),
      }));
  },
};

if (import.meta.main) {
  for (const name of Deno.args.length > 0 ? Deno.args : Object.keys(TABLES)) {
    printTable(await TABLES[name]());
  }
}
