import {
  kFunction,
  mergeShards,
  plot,
  readPattern,
  runBatch,
  runStudy,
  simulateBinomial,
  toRows,
  writePattern,
} from "../../mod.ts";
import { assert, assertEquals, assertMatch, assertRejects } from "../assert.ts";
import { assertWarns, inFolder, unitSquare } from "../cases.ts";

const write = (folder, name, count) =>
  writePattern(simulateBinomial(unitSquare, { count, seed: count }), `${folder}/${name}.csv`);
const count = async (path, { random }) => ({
  count: (await readPattern(path)).x.length,
  draw: random(),
});

Deno.test("a batch gives tidy rows, and one bad file does not stop the rest", () =>
  inFolder(async (inputs) => {
    await Promise.all([
      write(inputs, "a", 30),
      write(inputs, "c", 50),
      Deno.writeTextFile(`${inputs}/b.csv`, "no points here"),
      Deno.writeTextFile(`${inputs}/.hidden`, ""),
    ]);
    const work = async (path) => kFunction(await readPattern(path), { r: [0.1, 0.2] });
    const batch = await runBatch(work, { inputs, workers: 2 });
    assertEquals(
      batch.rows.filter(({ input }) => input === "c.csv"),
      toRows(await work(`${inputs}/c.csv`)).map((row) => ({ input: "c.csv", ...row })),
    );
    assertEquals([batch.rows.length, batch.failures.map(({ input }) => input)], [4, ["b.csv"]]);
    assertWarns(batch, /1 of 3 inputs failed/);
    assertWarns(batch, /^a.csv, c.csv: .*window/);
    assertEquals((await runBatch(work, { inputs, workers: 0 })).rows, batch.rows);
    assertMatch(await plot(batch).svg(), /c\.csv/);
    await assertRejects(
      () => runBatch(work, { inputs, match: /tif$/ }),
      RangeError,
      "has no inputs",
    );
    await assertRejects(
      () => runBatch(work, { inputs: `${inputs}/none` }),
      RangeError,
      "there is no folder",
    );
  }));

Deno.test("a batch that resumes runs only what is new, changed or failed", () =>
  inFolder(async (inputs) => {
    await Promise.all([
      write(inputs, "b", 30),
      write(inputs, "c", 40),
      write(inputs, "d", 50),
      Deno.writeTextFile(`${inputs}/e.csv`, ""),
    ]);
    const options = { inputs, file: `${inputs}/done.jsonl`, workers: 0 };
    const before = await runBatch(count, options);
    await Promise.all([write(inputs, "a", 20), write(inputs, "d", 51), write(inputs, "e", 60)]);
    const progress = [];
    const after = await runBatch(count, { ...options, onProgress: (step) => progress.push(step) });
    assertEquals(progress[0], { done: 2, total: 5 });
    assertEquals(after.rows.map((row) => row.count), [20, 30, 40, 51, 60]);
    assertEquals(after.rows[1], before.rows[0]);
    assertEquals(after.rows, (await runBatch(count, { inputs, match: /csv$/ })).rows);
    assertEquals(new Set(after.rows.map(({ draw }) => draw)).size, 5);
  }));

Deno.test("shards merge into exactly the whole study, and a missing one is named", () =>
  inFolder(async (folder) => {
    const work = ({ size }, { index, random }) => {
      if (index === 4 && size === 2) throw new Error("unlucky");
      return { value: size * random(), zero: -0 };
    };
    const design = { scenarios: { size: [1, 2, 3] }, replicates: 7, seed: 5, workers: 0 };
    const files = [1, 2, 3].map((i) => `${folder}/${i}.jsonl`);
    const shard = (i, more) =>
      runStudy(work, { ...design, shard: [i, 3], file: files[i - 1], ...more });
    const first = await shard(1);
    assertWarns(first, /only shard 1 of 3/);
    assertEquals(new Set(first.rows.map(({ size }) => size)).size, 3);
    await shard(3);
    await assertRejects(() => mergeShards([files[0], files[2]]), RangeError, "from shard 2 of 3");
    await assertRejects(() => mergeShards(files), Error, "no such file");
    await shard(2, { replicates: 6 });
    await assertRejects(() => mergeShards(files), RangeError, "different");
    await shard(2);
    const whole = await runStudy(work, design);
    assert(whole.failures.length === 1);
    assertEquals(await mergeShards([...files, files[0]].reverse()), whole);
    await assertRejects(
      () => runStudy(work, { ...design, shard: [0, 3] }),
      TypeError,
      "at least 1",
    );
    await assertRejects(
      () => runStudy(work, { ...design, shard: [1, 3] }),
      RangeError,
      "needs a file",
    );
  }));

Deno.test("a batch splits into shards too", () =>
  inFolder(async (folder) => {
    await Promise.all([30, 40, 50].map((n) => write(folder, `plot${n}`, n)));
    const options = { inputs: folder, match: /csv$/, workers: 0 };
    const files = [1, 2].map((i) => `${folder}/${i}.jsonl`);
    for (const i of [1, 2]) {
      await runBatch(count, { ...options, shard: [i, 2], file: files[i - 1] });
    }
    assertEquals(await mergeShards(files), await runBatch(count, options));
  }));
