import { coded } from "../value/error.ts";
import type { Work } from "./task.ts";

export function timeoutError(seconds: number): Error {
  return coded("timeout", new Error(`it ran for more than ${seconds} s`));
}

/** The delay for a timer. One that does not fit in 31 bits, which is 24 days, would fire at once. */
export function millisecondsOf(seconds: number): number {
  return Math.min(2 ** 31 - 1, Math.ceil(1000 * seconds));
}

/**
 * The same work, which is broken off if it computes for longer than the limit before its first
 * `await`. The watchdog of node:vm is the only thing in Deno that can end an endless loop. It skips
 * every `finally` on its way, so `onTimeout` must see to it that the thread is not used again.
 */
export async function withTimeLimit(
  work: Work,
  seconds: number,
  onTimeout: (error: Error) => void,
): Promise<Work> {
  const { createContext, Script } = await import("node:vm");
  const script = new Script("run()");
  const context = createContext({});
  return (scenario, replicate) => {
    // The work's own errors reject this promise, so only the watchdog's reach the catch below.
    context.run = () => Promise.try(work, scenario, replicate);
    try {
      return script.runInContext(context, { timeout: millisecondsOf(seconds) });
    } catch {
      onTimeout(timeoutError(seconds));
      return new Promise(() => {});
    }
  };
}
