import type { BenchRow } from "./row.ts";
import { covariateRows } from "./rows/covariate.ts";
import { readRows } from "./rows/read.ts";

export const ROWS: Record<string, BenchRow> = { ...covariateRows, ...readRows };
