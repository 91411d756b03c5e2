import { fitHabitat } from "../../lib/intensity/habitat/fit_habitat.ts";
import { habitatOf, pointRows } from "../../lib/intensity/habitat/habitat.ts";
import { sum } from "../../lib/numeric/summaries.ts";
import { field, fieldFromFunction, simulatePoisson } from "../../mod.ts";
import { assert } from "../assert.ts";
import { assertRelative, unitSquare } from "../cases.ts";

const onCells = (f, meaning) =>
  field({ ...fieldFromFunction(f, unitSquare, { resolution: 64 }), name: "z", ...meaning });
const across = onCells((x) => x);
const up = onCells((_, y) => y);

for (
  const [name, fields, response] of [
    ["a step", [across], (x) => x > 0.5 ? 1 : 0.1],
    ["a narrow niche", [across], (x) => Math.exp(-(((x - 0.3) / 0.03) ** 2))],
    ["a ridge of two fields", [across, up], (x, y) => Math.exp(-(((x - y) / 0.3) ** 2))],
    [
      "a direction",
      [onCells((x) => 360 * x, { period: 360 })],
      (x) => Math.exp(2 * Math.cos(2 * Math.PI * x)),
    ],
    [
      "an empty class",
      [onCells((x) => +(x > 0.5), { labels: { 0: "a", 1: "b" } })],
      (x) => +(x > 0.5),
    ],
  ]
) {
  Deno.test(`the fit on a habitat follows ${name}`, () => {
    const shape = onCells(response);
    const scale = 5000 * 64 ** 2 / sum(shape.values);
    const intensity = field({ ...shape, values: shape.values.map((value) => scale * value) });
    const habitat = habitatOf("", unitSquare, fields, 1e4);
    // The fit is noisy by design, and it is its bias that would mislead a test.
    const bias = intensity.values.map((value) => -value / 64 ** 2);
    for (let seed = 1; seed <= 10; seed++) {
      const points = simulatePoisson(unitSquare, { intensity, seed });
      const { expected } = fitHabitat(habitat, pointRows(habitat, points));
      assertRelative(sum(expected), points.x.length, 1e-12);
      expected.forEach((count, cell) => bias[cell] += count / 10);
    }
    const misplaced = sum(bias.map(Math.abs)) / 2;
    assert(misplaced < 0.04 * 5000, `${misplaced} of 5,000 points are misplaced`);
  });
}
