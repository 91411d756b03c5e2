import type { Charts } from "./chart.ts";

export const fitCharts: Charts = {};
