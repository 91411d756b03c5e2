// The program of a Web Worker. Its first message is a task, and each later one a batch of jobs,
// until it is told to stop.
import { setMemoryLimit } from "../value/memory.ts";
import { joinTeam } from "./parts.ts";
import { receivedWork } from "./receive.ts";
import type { SentFunction } from "./send.ts";
import { confirmStopped, obeyStopFlag, type StopFlag } from "../value/stopping.ts";
import {
  type ErrorRecord,
  errorRecord,
  type Job,
  type Outcome,
  runJobs,
  type Task,
  type Work,
} from "./task.ts";
import { withTimeLimit } from "./time_limit.ts";
import { fromShared } from "./travel.ts";

/** The first message to a worker. */
export interface Start {
  readonly task: Task<SentFunction>;
  /** The URL of mod.ts. */
  readonly library: string;
  readonly memoryLimit: number;
  readonly stopFlag: StopFlag;
}

/** What a worker is sent. */
export type Order = Start | readonly Job[] | "stop";

/** What a worker posts: an answer, the reason why it cannot go on, or a variable that it lacks. */
export type Reply =
  | { readonly outcomes: Outcome[] }
  | { readonly fatal: ErrorRecord }
  | { readonly unsent: string };

const scope = self as unknown as {
  onmessage(event: MessageEvent): void;
  postMessage(reply: Reply): void;
  close(): void;
};
const reply = scope.postMessage.bind(scope);
const close = scope.close.bind(scope);

// Deno sends no event when a worker ends itself, so that the study would wait for ever.
const refuseToExit = () =>
  reply({ fatal: { name: "Error", message: "the worker was told to exit" } });
scope.close = refuseToExit;
Deno.exit = refuseToExit as () => never;

let run: (jobs: readonly Job[]) => Promise<Outcome[]>;

async function start({ task, library, memoryLimit, stopFlag }: Start): Promise<Outcome[]> {
  setMemoryLimit(memoryLimit);
  obeyStopFlag(stopFlag);
  if (task.team) joinTeam(task.team);
  const scenarios = task.team ? task.scenarios.map(fromShared) : task.scenarios;
  // A missing variable is reported at once, because the function might catch the error.
  const given = await receivedWork(task, library, (unsent) => reply({ unsent }));
  // An analysis gets its input alone, or a function such as kFunction would take the rest for options.
  const unlimited: Work = task.team
    ? (input) => (given as (input: never) => unknown)(input)
    : given;
  const work = task.timeout === undefined
    ? unlimited
    : await withTimeLimit(unlimited, task.timeout, (error) => reply({ fatal: errorRecord(error) }));
  run = (jobs) => runJobs(work, { scenarios, seed: task.seed }, jobs);
  return [];
}

scope.onmessage = async ({ data }: MessageEvent<Order>) => {
  if (data === "stop") {
    confirmStopped();
    return close();
  }
  try {
    reply({ outcomes: await ("task" in data ? start(data) : run(data)) });
  } catch (error) {
    reply({ fatal: errorRecord(error) });
  }
};
