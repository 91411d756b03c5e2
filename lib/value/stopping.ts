// Deno cannot end a worker in the middle of a computation. So each worker shares a flag with the
// thread that started it, and Stipple's long loops look at that flag.
import { coded } from "./error.ts";

/** One number in shared memory, which goes through the states below. */
export type StopFlag = Int32Array;

const RUNNING = 0;
const TOLD_TO_STOP = 1;
const STOPPED = 2;

let ownFlag: StopFlag | undefined;

export function createStopFlag(): StopFlag {
  return new Int32Array(new SharedArrayBuffer(4));
}

export function raiseStopFlag(flag: StopFlag): void {
  Atomics.store(flag, 0, TOLD_TO_STOP);
}

export function hasStopped(flag: StopFlag): boolean {
  return Atomics.load(flag, 0) === STOPPED;
}

/** Tells the thread that raised this worker's flag that nothing is running any more. */
export function confirmStopped(): void {
  if (ownFlag) Atomics.store(ownFlag, 0, STOPPED);
}

/** From now on, `throwIfStopped` in this thread looks at the given flag. */
export function obeyStopFlag(flag: StopFlag): void {
  ownFlag = flag;
}

/** Call it at least once a second in a loop that can run long. It costs a few nanoseconds. */
export function throwIfStopped(): void {
  if (ownFlag !== undefined && Atomics.load(ownFlag, 0) !== RUNNING) {
    throw coded("stopped", new Error("the work was stopped"));
  }
}
