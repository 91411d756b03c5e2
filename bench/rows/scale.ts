import {
  covariateTest,
  curveMatrix,
  kernelIntensity,
  kFunction,
  partialMatrix,
  type Pattern,
  spectra,
} from "../../mod.ts";
import { type BenchRow, onCopies } from "../row.ts";
import { type Slide, slide, stain } from "../slide.ts";

/** Out to about 100 neighbours. */
export const NEAR = Array.from({ length: 65 }, (_, k) => Math.sqrt(100 / Math.PI) * k / 64);

const ANALYSES: Record<string, [string, (points: Pattern) => ReturnType<typeof onCopies>]> = {
  "cross": [
    "Cross K of all pairs of 20 types",
    (points) =>
      onCopies(
        points,
        (copy) => [curveMatrix(copy, { statistic: "K", r: NEAR }).curves[1][0].value[64]],
      ),
  ],
  "global": [
    "Global K with its bandwidth",
    (points) =>
      onCopies(points, (copy) => [kFunction(kernelIntensity(copy), { r: NEAR }).value[64]]),
  ],
  "partial": [
    "All partial L functions of 20 types",
    (points) => onCopies(points, (copy) => [partialMatrix(spectra(copy)).curves[1][0].value[64]]),
  ],
  "covariate": [
    "Covariate test with a nuisance, 2,000 × 2,000 cells",
    (points) =>
      onCopies({ points, covariate: stain(points, 1), nuisance: stain(points, 2) }, (
        { points, covariate, nuisance },
      ) => [covariateTest(points, covariate, { nuisance }).pValue]),
  ],
};

/** A row, and the same at a tenth of the size and the same density. */
function withTenth(
  name: string,
  title: string,
  shape: Slide,
  analysis: string,
): [string, BenchRow][] {
  const load = (count: number) => () =>
    Promise.resolve(ANALYSES[analysis][1](slide({ ...shape, count })));
  return [
    [name, { title, baseline: { row: `${name}-tenth` }, table: "growth", load: load(shape.count) }],
    [`${name}-tenth`, { title, baseline: undefined, table: "none", load: load(shape.count / 10) }],
  ];
}

export const scaleRows: Record<string, BenchRow> = Object.fromEntries([
  ...Object.entries(ANALYSES).flatMap(([name, [title]]) => [
    ...withTenth(`million-${name}`, title, { count: 1e6, types: 20 }, name),
    ...withTenth(`million-${name}-hard`, "The same, clumped in a polygon", {
      count: 1e6,
      types: 20,
      hard: true,
    }, name),
  ]),
  ...withTenth("thirty-types", "All partial L functions of 30 types, 100,000 points", {
    count: 1e5,
    types: 30,
  }, "partial"),
]);
