// The program of a Web Worker. Its first message is a task, and each later one a batch of jobs.
import { joinTeam } from "./parts.ts";
import { setMemoryLimit } from "../value/memory.ts";
import { type Job, runJobs, type Task, type Work } from "./task.ts";
import { fromShared } from "./travel.ts";

/** What a worker posts: an answer, or its last words. */
export type Reply = { readonly answer: unknown } | { readonly fatal: string };

const scope = self as unknown as {
  onmessage(event: MessageEvent): void;
  postMessage(reply: Reply): void;
  close(): void;
};
const evaluate: (source: string) => unknown = eval; // indirect, so that only globals are in scope

/** Stipple's exports and what the function uses become globals, as they are in a notebook. */
async function load({ code, data, functions }: Task, library: string): Promise<Work> {
  const stipple = "source" in code || Object.keys(functions).length > 0
    ? await import(library)
    : {};
  const evaluated = Object.entries(functions).map(([name, source]) => [name, evaluate(source)]);
  for (
    const [name, value] of [
      ["stipple", stipple],
      ...Object.entries({ ...stipple, ...data }),
      ...evaluated,
    ] as [string, unknown][]
  ) {
    Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
  }
  const work = "source" in code ? evaluate(code.source) : (await import(code.module)).default;
  if (typeof work !== "function") {
    throw new TypeError("the module's default export is not a function");
  }
  return work as Work;
}

// Deno sends no event when a worker ends itself, so that the study would wait for ever.
scope.close =
  Deno.exit =
    (() => scope.postMessage({ fatal: "the worker was told to exit" })) as () => never;

let ready: { work: Work; task: Task } | undefined;

scope.onmessage = async (
  { data }: MessageEvent<{ task: Task; library: string; limit: number } | Job[]>,
) => {
  try {
    if (Array.isArray(data)) {
      return scope.postMessage({ answer: await runJobs(ready!.work, ready!.task, data) });
    }
    setMemoryLimit(data.limit);
    const { team, scenarios } = data.task;
    if (team) joinTeam(team);
    ready = {
      work: await load(data.task, data.library),
      task: team ? { ...data.task, scenarios: scenarios.map(fromShared) } : data.task,
    };
    scope.postMessage({ answer: undefined });
  } catch (error) {
    scope.postMessage({ fatal: String(error) });
  }
};
