import type { Charts } from "./chart.ts";

export const markCharts: Charts = {};
