// The side that hands out jobs. It alone knows what is done: it asks after each job until it has
// the answer, and orders again any that the server has forgotten. So nothing is lost or counted twice.
import { coded } from "../value/error.ts";
import { moduleDigest } from "../study/journal.ts";
import type { Connection, Job, Outcome, Queue, Task } from "../parallel/task.ts";
import { checkOptions, count, positive } from "../value/check.ts";
import {
  type Answer,
  BullQueue,
  connected,
  dataKey,
  decoded,
  encoded,
  type Order,
  type ServerOptions,
  serverRules,
} from "./server.ts";

/** Options of {@linkcode redisQueue}. */
export interface RedisQueueOptions extends ServerOptions {
  /** The most jobs that are waiting or running at once. Keep it above the cores of all workers. Default: 128. */
  readonly inFlight?: number;
  /** The seconds to wait for a server that has gone away in the middle of a run. Default: 60. */
  readonly patience?: number;
}

const ACTION = "use the queue";
const DAY = 86_400;
const LONELY_MS = 10_000;

/**
 * A queue to give to `runStudy` or `runBatch`, whose rows are then exactly those of a local run.
 * It connects when a run starts, and disconnects when that ends.
 *
 * @example
 * ```ts
 * import { redisQueue } from "../../queue.ts";
 * const queue = redisQueue({ url: "redis://:password@localhost:6379", name: "power" });
 * ```
 */
export function redisQueue(options: RedisQueueOptions = {}): Queue {
  checkOptions(ACTION, options, { ...serverRules, inFlight: count, patience: positive });
  return { connect: (task, timeout) => connect(options, task, timeout) };
}

/** The part of a task that may travel, as text. */
function dataOf({ code, functions, namespaces = [], data, scenarios, seed }: Task): string {
  if (!("module" in code) || Object.keys(functions).length + namespaces.length > 0) {
    throw coded(
      "cannot-send",
      new TypeError(
        `Cannot ${ACTION}: jobs carry data and never code. Make the function and its helpers a module, with the function as its default export, and give its URL here and its path to each worker`,
      ),
    );
  }
  JSON.stringify(data, function (key, value) {
    const own = this[key];
    if (
      own instanceof Map || own instanceof Set || own instanceof Date || own instanceof RegExp ||
      typeof own === "bigint"
    ) {
      throw coded(
        "cannot-send",
        new TypeError(
          `Cannot ${ACTION}: ${key} in uses would not survive as JSON. Use records, arrays, numbers and text`,
        ),
      );
    }
    return ArrayBuffer.isView(value) ? null : value;
  });
  return encoded({ data, scenarios, seed });
}

async function connect(
  options: RedisQueueOptions,
  task: Task,
  timeout: number | undefined,
): Promise<Connection> {
  const { name = "stipple", inFlight = 128, patience = 60 } = options;
  const data = dataOf(task);
  const module = await moduleDigest((task.code as { module: string }).module);
  const run = crypto.randomUUID();
  const client = await connected(ACTION, options.url);
  const queue = new BullQueue(name, { connection: client });
  queue.on("error", () => {}); // the client reconnects by itself
  const failure = Promise.withResolvers<never>();
  const ordered = new Set<string>();
  let lastSeen = performance.now();
  let answeredAt = lastSeen;
  let serial = 0;
  let closed = false;
  let stored: Promise<unknown> | undefined;
  const watch = setInterval(async () => {
    if (performance.now() - lastSeen > 1000 * patience) {
      failure.reject(
        coded(
          "unreachable-server",
          new Error(
            `Cannot ${ACTION}: the server has not answered for ${patience} s. With the option file, a new run goes on from here`,
          ),
        ),
      );
    }
    if (client.status !== "ready" || !await client.ping().catch(() => false)) return;
    lastSeen = performance.now();
    if (lastSeen - answeredAt < LONELY_MS) return;
    answeredAt = Infinity;
    if (await queue.getActiveCount().catch(() => 1) === 0) {
      console.warn(
        `No worker is taking jobs from the queue "${name}". Start one with: deno task worker <module>`,
      );
    }
  }, 250);

  /** One look at a job: its answer, if there is one yet. */
  async function look(id: string, order: Order): Promise<Answer | undefined> {
    const job = await queue.getJob(id);
    if (!job) {
      await (stored ??= client.set(dataKey(run), data, "EX", DAY));
      const kept = { age: DAY };
      return void await queue.add("jobs", order, {
        jobId: id,
        removeOnComplete: kept,
        removeOnFail: kept,
      });
    }
    if (!job.finishedOn) return undefined;
    await queue.remove(id);
    answeredAt = performance.now();
    const answer: Answer = job.returnvalue ? decoded(job.returnvalue) : { died: job.failedReason };
    return "dataLost" in answer ? stored = undefined : answer;
  }

  async function answerTo(jobs: readonly Job[]): Promise<Answer> {
    const id = `${run}-${serial++}`;
    ordered.add(id);
    for (let pause = 10; !closed; pause = Math.min(1000, 1.3 * pause)) {
      const answer = await look(id, { run, jobs, module, timeout }).catch((error: Error) => {
        stored = undefined;
        // Only a server that is going away or starting up is worth another try.
        if (error.name !== "ReplyError" || /^(LOADING|BUSY|NOSCRIPT)/.test(error.message)) {
          return undefined;
        }
        return { refused: `the server said: ${error.message}` };
      });
      if (answer) return ordered.delete(id), answer;
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
    return { died: "the run has ended" };
  }

  return {
    lanes: inFlight,
    failure: failure.promise,
    open() {
      const lane = {
        milliseconds: 0,
        async run(jobs: readonly Job[]): Promise<Outcome[]> {
          const answer = await answerTo(jobs);
          if ("died" in answer) throw coded(answer.code ?? "worker-died", new Error(answer.died));
          if ("refused" in answer) {
            failure.reject(
              coded("queue-refused", new Error(`Cannot ${ACTION}: ${answer.refused}`)),
            );
          }
          if (!("outcomes" in answer)) return await failure.promise;
          lane.milliseconds = answer.milliseconds;
          return [...answer.outcomes];
        },
        close() {},
      };
      return Promise.resolve(lane);
    },
    async close() {
      closed = true;
      clearInterval(watch);
      const late = Promise.withResolvers();
      const timer = setTimeout(late.resolve, client.status === "ready" ? 2000 : 0);
      await Promise.race([
        late.promise,
        Promise.allSettled([
          client.del(dataKey(run)),
          ...[...ordered].map((id) => queue.remove(id)),
        ]),
      ]);
      clearTimeout(timer);
      client.disconnect();
    },
  };
}
