// Deno cannot end a worker in the middle of a computation. So each worker shares a flag with the
// thread that started it, and Stipple's long loops look at that flag.
import { coded } from "../value/error.ts";

/** One number in shared memory, which is 1 once a worker's answer is no longer wanted. */
export type StopFlag = Int32Array;

let ownFlag: StopFlag | undefined;

export function createStopFlag(): StopFlag {
  return new Int32Array(new SharedArrayBuffer(4));
}

export function raiseStopFlag(flag: StopFlag): void {
  Atomics.store(flag, 0, 1);
}

/** From now on, `throwIfStopped` in this thread looks at the given flag. */
export function obeyStopFlag(flag: StopFlag): void {
  ownFlag = flag;
}

/** Call it at least once a second in a loop that can run long. It costs a few nanoseconds. */
export function throwIfStopped(): void {
  if (ownFlag !== undefined && Atomics.load(ownFlag, 0) === 1) {
    throw coded("stopped", new Error("the work was stopped"));
  }
}
