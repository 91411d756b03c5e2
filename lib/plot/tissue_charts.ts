import type { Charts } from "./chart.ts";

export const tissueCharts: Charts = {};
