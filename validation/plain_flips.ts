// The simplest test beyond a habitat, as a yardstick for power: a kernel fit of each species on the
// habitat, the product of their Pearson residuals summed in 64 tiles, and flips of the tiles' signs.
import { covariateIntensity, type Field, type Pattern } from "../mod.ts";
import { layoutOf } from "../lib/inference/interaction/layout.ts";
import { eachPairOfSpecies } from "../lib/inference/interaction/neighbour_counts.ts";
import { fitSpecies } from "../lib/inference/interaction/species.ts";
import { globalEnvelope } from "../lib/inference/ranking/global_envelope.ts";
import { drawSigns, flippedSums } from "../lib/inference/tiles/sign_flips.ts";
import { habitatOf } from "../lib/intensity/habitat/habitat.ts";
import { sum } from "../lib/numeric/summaries.ts";

const signs = drawSigns(64, 399, 1);

export function plainFlips(
  a: Pattern,
  b: Pattern,
  fields: readonly Field[],
  r: Float64Array,
): number {
  const habitat = habitatOf("test", a.window, fields, 2 ** 20);
  const layout = layoutOf("test", a.window, habitat, r, 2 ** 20);
  const species = [a, b].map((points) =>
    fitSpecies(layout, points, ({ inside, area }) => {
      const { values } = covariateIntensity(points, fields).field;
      const expected = area.map((size, row) => size * values[inside[row]]);
      // The weights add a fifth of the mean to the broad fit. This makes that a floor at a tenth of the mean.
      const mean = points.x.length / a.window.area;
      const broad = area.map((size, row) =>
        size * (Math.max(values[inside[row]], mean / 10) - mean / 5)
      );
      return { expected, broad };
    })
  );
  let pValue = 1;
  eachPairOfSpecies(layout, species, (_, __, { observed, expected }) => {
    const slices = Array.from(r, (_, d) => {
      const parts = new Float64Array(64).map((_, tile) =>
        observed[tile * r.length + d] - expected[tile * r.length + d] || 0
      );
      return flippedSums(sum(parts), parts, signs);
    });
    pValue = globalEnvelope(slices, "studentisedMax", 0.05).pValue;
  });
  return pValue;
}
