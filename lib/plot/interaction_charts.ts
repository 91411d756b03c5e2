import type { Charts } from "./chart.ts";

export const interactionCharts: Charts = {};
