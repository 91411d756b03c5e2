import * as stipple from "../../mod.ts";
import { assert, assertEquals, assertMatch, assertRejects } from "../assert.ts";
import { assertWarns, inFolder, unitSquare } from "../cases.ts";

const { runStudy, simulatePoisson } = stipple;
const first = (points) => points.x[0] ?? NaN;
const work = ({ intensity }, { seed, random }) => ({
  count: simulatePoisson(unitSquare, { intensity, seed }).x.length,
  unseeded: first(stipple.simulatePoisson(unitSquare, { intensity })),
  draw: random(),
});
const design = {
  scenarios: { intensity: [1, 30], label: ["a"] },
  replicates: 40,
  seed: 9,
  uses: { unitSquare, first },
};

Deno.test("one seed gives the same rows here and on 1, 2 and 4 workers, whatever the number of replicates", async () => {
  const { rows } = await runStudy(work, { ...design, workers: 0 });
  assertEquals([Object.keys(rows[0]), new Set(rows.map(({ draw }) => draw)).size], [[
    "intensity",
    "label",
    "replicate",
    "seed",
    "count",
    "unseeded",
    "draw",
  ], 40]);
  for (const workers of [1, 2, 4]) {
    assertEquals((await runStudy(work, { ...design, workers })).rows, rows);
  }
  assertEquals(
    (await runStudy(work, { ...design, replicates: 7, workers: 0 })).rows,
    rows.filter(({ replicate }) => replicate < 7),
  );
  assertEquals(
    simulatePoisson(unitSquare, { intensity: 30, seed: rows[45].seed }).x.length,
    rows[45].count,
  );
});

Deno.test("a study that is killed, even in the middle of a write, resumes to the same rows", () =>
  inFolder(async (folder) => {
    const file = `${folder}/study.jsonl`;
    const module = new URL(`file://${folder}/work.js`);
    await Deno.writeTextFile(
      module,
      "export default async (_, { random }) => { await new Promise((done) => setTimeout(done, 2)); return { a: random(), b: NaN }; }",
    );
    const script = `import { runStudy } from "${new URL("../../mod.ts", import.meta.url)}";
      await runStudy(new URL("${module}"), { replicates: 300, workers: 2, file: "${file}", onProgress: ({ done }) => done > 50 && Deno.kill(Deno.pid, "SIGKILL") });`;
    assertEquals(
      (await new Deno.Command(Deno.execPath(), { args: ["eval", script] }).output()).signal,
      "SIGKILL",
    );
    const whole = await runStudy(module, { replicates: 300 });
    const kept = await Deno.readTextFile(file);
    const lines = kept.split("\n").length - 3; // less the header, the design and the end
    for (
      const [text, done] of [
        [kept, lines],
        [kept.slice(0, -9), lines - 1],
        [kept.slice(0, 20), 0],
        [kept.replace('"a":0.', '"a":1.'), lines - 1],
      ]
    ) {
      await Deno.writeTextFile(file, text);
      for (const expected of [done, 300]) {
        const progress = [];
        assertEquals(
          (await runStudy(module, {
            replicates: 300,
            file,
            onProgress: ({ done }) => progress.push(done),
          })).rows,
          whole.rows,
        );
        assertEquals([progress[0], progress.at(-1)], [expected, 300]);
      }
    }
  }));

Deno.test("a file knows which study it belongs to, and is never overwritten by another", () =>
  inFolder(async (folder) => {
    const options = { ...design, workers: 0, file: `${folder}/new/study.jsonl` };
    await runStudy(work, options);
    await assertRejects(
      () => runStudy(work, { ...options, seed: 2 }),
      Error,
      "differs in its seed",
    );
    await assertRejects(() => runStudy(() => 1, options), Error, "differs in its function");
    await assertRejects(
      () =>
        runStudy(work, { ...options, uses: { first, unitSquare: stipple.rescale(unitSquare, 2) } }),
      Error,
      "differs in its uses",
    );
    await Deno.writeTextFile(options.file, "my thesis");
    await assertRejects(() => runStudy(work, options), Error, "holds something else");
    assertEquals(await Deno.readTextFile(options.file), "my thesis");
  }));

Deno.test("a study file of format version 1 still resumes", () =>
  inFolder(async (folder) => {
    const stored = (name) => new URL(`../fixtures/format-1/${name}`, import.meta.url);
    const file = `${folder}/study.jsonl`;
    const progress = [];
    await Deno.copyFile(stored("study.jsonl"), file);
    const resumed = await runStudy(stored("study.js"), {
      replicates: 5,
      file,
      workers: 0,
      onProgress: ({ done }) => progress.push(done),
    });
    assertEquals([progress[0], resumed.rows], [
      3,
      (await runStudy(stored("study.js"), { replicates: 5, workers: 0 })).rows,
    ]);
  }));

Deno.test("a replicate that throws, or kills or hangs its worker, is reported, and the rest are kept", async () => {
  const study = await runStudy(async ({ kind }, { index }) => {
    if (index !== 17) return index;
    if (kind === "throws") throw new Error("no convergence");
    if (kind === "exits") Deno.exit(1);
    if (kind === "crashes") queueMicrotask(() => null.boom);
    while (kind === "spins");
    await new Promise(() => {});
  }, {
    scenarios: { kind: ["throws", "exits", "crashes", "spins"] },
    replicates: 30,
    workers: 2,
    timeout: 1.5,
  });
  assertEquals([
    study.rows.length,
    study.failures.map(({ scenario, replicate }) => [scenario.kind, replicate]),
  ], [116, [["throws", 17], ["exits", 17], ["crashes", 17], ["spins", 17]]]);
  assertWarns(
    study,
    new RegExp(
      `4 of 120 replicates failed, first replicate 17 of {"kind":"throws"} with seed ${
        study.failures[0].seed
      }: Error: no convergence`,
    ),
  );
  assertMatch(study.failures[3].message, /more than 1.5 s/);
});

Deno.test("a signal cancels a study, and mistakes stop it at once", async () => {
  for (const workers of [0, 2]) {
    const controller = new AbortController();
    const onProgress = ({ done }) => done > 5 && controller.abort(new Error("enough"));
    await assertRejects(
      () =>
        runStudy(work, {
          ...design,
          replicates: 1e5,
          workers,
          signal: controller.signal,
          onProgress,
        }),
      Error,
      "enough",
    );
  }
  await assertRejects(
    () => runStudy(work, { ...design, uses: { first }, workers: 1 }),
    ReferenceError,
    "Add the option uses: { unitSquare }",
  );
  await assertRejects(
    () => runStudy(() => ({ curve: [1, 2] }), { replicates: 2, workers: 0 }),
    Error,
    "Return one row for each value",
  );
  await assertRejects(
    () => runStudy(work, { ...design, uses: { helpers: { first } } }),
    TypeError,
    "List each function",
  );
});

Deno.test("a study runs when Stipple is imported by URL", () =>
  inFolder(async (cwd) => {
    const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async ({ url }) =>
      new Response(await Deno.readFile(new URL(`../..${new URL(url).pathname}`, import.meta.url))));
    try {
      await Deno.writeTextFile(
        `${cwd}/main.ts`,
        `import { loadLansing, runStudy, simulatePoisson } from "http://127.0.0.1:${server.addr.port}/mod.ts";
        const { window } = (await loadLansing()).trees;
        const work = () => ({ count: simulatePoisson(window, { intensity: 50 }).x.length, onWorker: "WorkerGlobalScope" in globalThis });
        console.log(JSON.stringify((await runStudy(work, { replicates: 4, uses: { window } })).rows));`,
      );
      const { stdout, stderr } = await new Deno.Command(Deno.execPath(), {
        args: [
          "run",
          "--no-prompt",
          "--allow-import=127.0.0.1",
          "--reload=http://127.0.0.1",
          "main.ts",
        ],
        cwd,
      }).output();
      assert(stdout.length > 0, new TextDecoder().decode(stderr));
      const here = await runStudy(
        () => ({ count: simulatePoisson(unitSquare, { intensity: 50 }).x.length, onWorker: true }),
        { replicates: 4, workers: 0 },
      );
      assertEquals(JSON.parse(new TextDecoder().decode(stdout)), here.rows);
    } finally {
      await server.shutdown();
    }
  }));
