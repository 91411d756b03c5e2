import * as stipple from "../../mod.ts";
import { assert, assertEquals, assertRejects } from "../assert.ts";
import { assertRelative, inFolder } from "../cases.ts";

const window = stipple.polygon([[[0, 0], [10, 0], [10, 9], [0, 10]], [[6, 6], [7, 6], [7, 7]]], {
  unit: "m",
});
const type = ["=1+1", "<script>", "__proto__", "'=x", 'say "a,\nb"', "007", "-1"];
const points = stipple.pattern({
  x: type.map((_, i) => i / 3),
  y: type.map((_, i) => Math.PI / (i + 1)),
  type,
  columns: { "@dbh": type.map((_, i) => i ? -i / 7 : NaN) },
}, window);
const heights = stipple.field({
  x: [0, 10],
  y: [0, 10],
  nx: 4,
  ny: 2,
  values: [1 / 3, NaN, -9999, 1e-300, 5, 6, 7, 8],
  name: "a <b>",
  valueUnit: "m",
  unit: "m",
  period: 360,
});
const classes = stipple.field({
  x: [0, 10],
  y: [0, 10],
  nx: 2,
  ny: 2,
  values: ["=a", "b&c", null, "=a"],
  name: "soil",
});
const test = stipple.covariateTest(
  points,
  stipple.fieldFromFunction((x, y) => x * y, window, { resolution: 8 }),
);

const CASES = {
  "points.csv": [points, stipple.writePattern, (path) => stipple.readPattern(path, { window })],
  "points.geojson": [points, stipple.writePattern, stipple.readPattern],
  "points.json": [points, stipple.writePattern, stipple.readPattern],
  "window.csv": [window, stipple.writeWindow, (path) => stipple.readWindow(path, { unit: "m" })],
  "window.geojson": [window, stipple.writeWindow, stipple.readWindow],
  "heights.asc": [heights, stipple.writeField, stipple.readField],
  "heights.json": [heights, stipple.writeField, stipple.readField],
  "classes.asc": [classes, stipple.writeField, stipple.readField],
  "soil.csv": [classes, stipple.writeField, stipple.readField],
};
const bare = ({ reading: _, warnings: __, warningCodes: ___, ...value }) => value;

Deno.test("what is written reads back unchanged", () =>
  inFolder(async (folder) => {
    for (const [name, [value, write, read]] of Object.entries(CASES)) {
      await write(value, `${folder}/${name}`);
      assertEquals(bare(await read(`${folder}/${name}`)), bare(value));
    }
    await stipple.writeResult(test, `${folder}/test.json`);
    const stored = await stipple.readResult(`${folder}/test.json`);
    assertEquals([String(stored), stored.distribution, stipple.shiftTest(stored.source).pValue], [
      String(test),
      test.distribution,
      test.pValue,
    ]);
    assert(
      !/(^|,)"?[=@]/m.test(await Deno.readTextFile(`${folder}/points.csv`)),
      "a spreadsheet would run a formula",
    );
  }));

Deno.test("files of format version 1 still open", async () => {
  const stored = (name) => new URL(`../fixtures/format-1/${name}`, import.meta.url);
  for (const [name, [value, , read]] of Object.entries(CASES)) {
    assertEquals(bare(await read(stored(name))), bare(value));
  }
  const old = await stipple.readResult(stored("test.json"));
  assertEquals(stipple.toRows(old)[0].pValue, stipple.shiftTest(old.source).pValue);
});

Deno.test("a newer or damaged file is refused", async () => {
  const text = await Deno.readTextFile(
    new URL("../fixtures/format-1/points.json", import.meta.url),
  );
  await assertRejects(
    () => stipple.readResult(text.replace('"version":1', '"version":2')),
    Error,
    "Upgrade Stipple",
  );
  await assertRejects(
    () => stipple.readResult(text.replace("007", "008")),
    Error,
    "damaged or edited",
  );
  await assertRejects(
    () => stipple.writePattern(points, "points.shp"),
    TypeError,
    ".csv or .geojson or .json",
  );
});

Deno.test("shards, batches and spectra of format version 1 still open", async () => {
  const stored = (name) => new URL(`../fixtures/format-1/${name}`, import.meta.url);
  const study = await stipple.mergeShards([stored("shard1.jsonl"), stored("shard2.jsonl")]);
  assertEquals(
    study.rows.map(({ size, replicate, value }) => [size, replicate, value / size]),
    [[1, 0], [1, 1], [2, 0], [2, 1]].map((job) => [...job, study.rows[job[1]].value]),
  );
  const batch = await stipple.mergeShards([stored("batch.jsonl")]);
  assertEquals(
    batch.rows,
    ["points.csv", "points.json"].map((input) => ({ input, count: points.x.length })),
  );
  const k = stipple.partialK(await stipple.readResult(stored("spectra.json")), {
    between: ["points", "points"],
    r: [0.2],
  });
  const [, row] = (await Deno.readTextFile(stored("rows.csv"))).trim().split("\n");
  assertRelative(k.value[0], Number(row.split(",")[1]), 1e-6);
});
