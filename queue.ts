/**
 * Studies and batches on many machines, through BullMQ on a Redis or Valkey server. Nothing else in
 * Stipple loads this. Run as a program, it is a worker: see docs/scale.md.
 *
 * @example
 * ```ts
 * import { redisQueue } from "./queue.ts";
 * const queue = redisQueue({ url: "redis://:password@localhost:6379" }); // an option of runStudy
 * ```
 *
 * @module
 */
import { workerProgram } from "./lib/queue/program.ts";

export type { Queue } from "./lib/parallel/task.ts";
export type { ServerOptions } from "./lib/queue/server.ts";
export { redisQueue, type RedisQueueOptions } from "./lib/queue/redis_queue.ts";
export {
  type QueueWorker,
  startWorker,
  type StartWorkerOptions,
} from "./lib/queue/start_worker.ts";

if (import.meta.main) await workerProgram(Deno.args);
