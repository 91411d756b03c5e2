// The program of a Web Worker. Its first message is a task, and each later one a batch of jobs.
import { setMemoryLimit } from "../value/memory.ts";
import { joinTeam } from "./parts.ts";
import { receivedWork } from "./receive.ts";
import type { SentFunction } from "./send.ts";
import { obeyStopFlag, type StopFlag } from "./stopping.ts";
import {
  type ErrorRecord,
  errorRecord,
  type Job,
  type Outcome,
  runJobs,
  type Task,
} from "./task.ts";
import { fromShared } from "./travel.ts";

/** The first message to a worker. */
export interface Start {
  readonly task: Task<SentFunction>;
  /** The URL of mod.ts. */
  readonly library: string;
  readonly memoryLimit: number;
  readonly stopFlag: StopFlag;
}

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
  const work = await receivedWork(task, library, (unsent) => reply({ unsent }));
  // An analysis gets its input alone, or a function such as kFunction would take the rest for options.
  const analyse = (input: never) => (work as (input: never) => unknown)(input);
  run = (jobs) => runJobs(task.team ? analyse : work, { scenarios, seed: task.seed }, jobs);
  return [];
}

scope.onmessage = async ({ data }: MessageEvent<Start | Job[]>) => {
  try {
    reply({ outcomes: await (Array.isArray(data) ? run(data) : start(data)) });
  } catch (error) {
    reply({ fatal: errorRecord(error) });
  }
};
