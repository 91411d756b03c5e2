// Studies
export type { Replicate } from "../lib/parallel/task.ts";
export type { Progress } from "../lib/parallel/progress.ts";
export type { ParallelOptions } from "../lib/parallel/parallel.ts";
export { inParallel } from "../lib/parallel/in_parallel.ts";
export type { Queue } from "../lib/parallel/task.ts";
export type { RunOptions } from "../lib/study/campaign.ts";
export type { ReplicateResult } from "../lib/study/rows.ts";
export { type Batch, type BatchOptions, runBatch } from "../lib/study/run_batch.ts";
export { mergeShards } from "../lib/study/merge_shards.ts";
export { type Failure, runStudy, type Study, type StudyOptions } from "../lib/study/run_study.ts";
export {
  bias,
  rejectionRate,
  type RejectionRateOptions,
  rimse,
  type StudySummary,
  type SummaryOptions,
  type TruthOptions,
} from "../lib/study/summaries.ts";
export { simulatePower, type SimulatePowerOptions } from "../lib/study/simulate_power.ts";
