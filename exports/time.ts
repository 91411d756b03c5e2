// Space and time
export type { DateOrder } from "../lib/pattern/time/dates.ts";
export type { Period, TimeOptions } from "../lib/pattern/time/times.ts";
export type { SpaceTimeOptions } from "../lib/statistic/space_time/scales.ts";
export type { TimeIntensity } from "../lib/statistic/space_time/time_weighting.ts";
export {
  type SpaceTimeCurve,
  spaceTimeK,
  type SpaceTimeKOptions,
  spaceTimePairCorrelation,
  type SpaceTimePairOptions,
} from "../lib/statistic/space_time/space_time_k.ts";
export {
  type SpaceTimeRow,
  type SpaceTimeTest,
  spaceTimeTest,
  type SpaceTimeTestOptions,
} from "../lib/inference/space_time/space_time.ts";
export {
  simulateSpaceTimeClusters,
  type SpaceTimeClusterOptions,
} from "../lib/simulate/space_time_clusters.ts";
