// Each case is a program of its own, since what is tested is that the program ends.
import { assertEquals, assertStringIncludes } from "../assert.ts";

const prelude = `import * as stipple from "${new URL("../../mod.ts", import.meta.url)}";
  const square = stipple.rectangle({ x: [0, 1], y: [0, 1] });
  const control = new AbortController();
  const { signal } = control;
  const onProgress = () => setTimeout(() => control.abort("stopped"), 100);
  const show = (promise) => promise.then(({ failures }) => failures[0].code, String).then(console.log);`;

/** Starts a program, which is killed if it is still running after a minute. */
function started(code) {
  return new Deno.Command(Deno.execPath(), {
    args: ["eval", prelude + code],
    stdout: "piped",
    stderr: "piped",
    signal: AbortSignal.timeout(60_000),
  }).spawn();
}

async function assertEnds(code, printed) {
  const { success, stdout, stderr } = await started(code).output();
  const text = (bytes) => new TextDecoder().decode(bytes).trim();
  assertEquals([success, text(stdout), text(stderr)], [true, printed, ""]);
}

const abortedStudy = (work) =>
  `await show(stipple.runStudy((_, { index }) => index && ${work},
    { replicates: 2, workers: 1, uses: { square }, signal, onProgress: ({ done }) => done && onProgress() }));`;

Deno.test("a signal ends the workers of an analysis that would take an hour", () =>
  assertEnds(
    `const points = stipple.simulateBinomial(square, { count: 2e6, seed: 1 });
    await show(stipple.inParallel(points, (all) => stipple.kFunction(all, { r: [0.5] }), { workers: 2, signal, onProgress }));`,
    "stopped",
  ));

Deno.test("a signal ends an endless simulation", () =>
  assertEnds(
    abortedStudy(
      "stipple.simulateStrauss(square, { trend: 100, interaction: 0.5, radius: 0.05, steps: 1e11 })",
    ),
    "stopped",
  ));

Deno.test("a timeout ends a user's endless loop", () =>
  assertEnds(
    `await show(stipple.runStudy((_, { index }) => { while (index === 1); return 0; },
      { replicates: 3, workers: 1, timeout: 0.5 }));`,
    "timeout",
  ));

Deno.test("a worker that cannot be stopped is reported", async () => {
  // Waiting on shared memory blocks the worker as a loop would, and costs no processor time.
  const child = started(
    abortedStudy("Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)"),
  );
  const { value } = await child.stderr.getReader().read();
  child.kill();
  await child.status;
  assertStringIncludes(new TextDecoder().decode(value), "its function is still running");
});
