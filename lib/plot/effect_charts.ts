import type { Charts } from "./chart.ts";

export const effectCharts: Charts = {};
