import type { BenchRow } from "./row.ts";
import { covariateRows } from "./rows/covariate.ts";
import { curveRows } from "./rows/curves.ts";
import { fitRows } from "./rows/fits.ts";
import { floorRows } from "./rows/floors.ts";
import { independenceRows } from "./rows/independence.ts";
import { readRows } from "./rows/read.ts";
import { partialRows } from "./rows/partial.ts";
import { startRows } from "./rows/start.ts";
import { transformRows } from "./rows/transforms.ts";
import { scaleRows } from "./rows/scale.ts";
import { simulateRows } from "./rows/simulate.ts";

export const ROWS: Record<string, BenchRow> = {
  ...covariateRows,
  ...fitRows,
  ...readRows,
  ...simulateRows,
  ...curveRows,
  ...independenceRows,
  ...transformRows,
  ...partialRows,
  ...startRows,
  ...scaleRows,
  ...floorRows,
};
