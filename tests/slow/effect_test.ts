// Small versions of the tables that validation/effects.ts measures.
import { combineFields, covariateEffect, covariateTest, screenEffects } from "../../mod.ts";
import {
  intensityOf,
  PLACES,
  PROCESSES,
  RESPONSES,
  standard,
} from "../../validation/effect_cases.ts";
import { assert } from "../assert.ts";
import { rejected, seeds } from "../monte_carlo.ts";

const place = await PLACES["BCI/2"]();
const [elevation] = place.nuisance;
const { real, trend, distance } = place.covariates;

function patterns(process, fields, logRate, count) {
  const { points, simulate } = PROCESSES[process];
  const intensity = intensityOf(place, fields, logRate, points);
  return seeds(count).map((seed) => simulate(place, intensity, seed));
}

Deno.test("with wide clusters and smooth covariates, covariateEffect holds its level where the shift test warns", () => {
  const nulls = patterns("widest", [elevation], RESPONSES[0], 400);
  const level = rejected(
    nulls.flatMap((points) =>
      screenEffects(points, { trend, distance }).rows.map((row) => row.pValue)
    ),
  );
  assert(level >= 0.015 && level <= 0.08, `level ${level}`);
  const shifts = nulls.map((points) => covariateTest(points, trend));
  const warned = shifts.filter(({ warningCodes }) => warningCodes?.includes("wide-clusters"));
  assert(rejected(shifts.map(({ pValue }) => pValue)) > 0.1 && warned.length >= 350);
});

Deno.test("the interval and the band cover a slope among clusters, given a nuisance, and the test finds it", () => {
  const covariate = standard(real, place.window);
  const rates = combineFields([covariate], (z) => Math.exp(0.4 * z)).values;
  const mean = rates.reduce((a, b) => a + b) / rates.length;
  const effects = patterns(
    "tight",
    [covariate, elevation],
    (z, a) => 0.4 * z + RESPONSES[1](a),
    250,
  )
    .map((points) => covariateEffect(points, covariate, { nuisance: elevation }));
  const share = (holds) => effects.filter(holds).length / effects.length;
  const interval = share(({ slope }) => slope.lower <= 0.4 && 0.4 <= slope.upper);
  const band = share(({ curve: { at, lower, upper } }) =>
    at.every((z, i) => lower[i] <= Math.exp(0.4 * z) / mean && Math.exp(0.4 * z) / mean <= upper[i])
  );
  const power = share(({ pValue }) => pValue <= 0.05);
  assert([interval, band].every((cover) => cover >= 0.91 && cover <= 0.99), `${interval}, ${band}`);
  assert(power > 0.7, `power ${power}`);
});
