import Papa from "npm:papaparse@5.7.1";
import { eachRow, eachRowOfText } from "../../lib/io/table/csv.ts";
import { readPattern } from "../../mod.ts";
import { assertEquals, assertRejects } from "../assert.ts";
import { forSeeds } from "../cases.ts";

Deno.test("Papa's undocumented parser, fed in pieces, gives what Papa.parse gives", () =>
  forSeeds(300, (draw) => {
    const letter = () => ['"', ",", "\n", "a", "é", "1"][draw.whole(0, 5)];
    const field = () => Array.from({ length: draw.whole(0, 5) }, letter).join("");
    const table = Array.from({ length: draw.whole(1, 9) }, () => [field(), field(), field()]);
    const text = Papa.unparse(table, { newline: "\n" });
    const expected = Papa.parse(text, { delimiter: ",", newline: "\n" }).data;
    let line = 1;
    const lines = table.map((row) => [line, line += row.join().split("\n").length][0]);
    const pieces = text.replaceAll("\n", (end) => draw() < 0.5 ? "\0" : end).split("\0");
    const got = [];
    eachRowOfText(pieces, ",", 1, (row, at) => void got.push([row, at]));
    assertEquals(got, expected.map((row, i) => [row, lines[i]]));
  }));

Deno.test("a line end that is split between two chunks counts once", () => {
  const bytes = new TextEncoder().encode(`${"a".repeat(2 ** 16 - 1)}\r\nb\r\n`);
  const got = [];
  eachRow(bytes, "utf-8", ",", 1, ([field], line) => void got.push([field.length, line]));
  assertEquals(got, [[2 ** 16 - 1, 1], [1, 2]]);
});

Deno.test("a header may be longer than the sample of the file", async () => {
  const names = Array.from({ length: 2000 }, (_, k) => `${"gene".repeat(40)}${k}`);
  const zeros = ",0".repeat(names.length);
  const points = await readPattern(`${names},x,y\n${zeros.slice(1)},1,2\n${zeros.slice(1)},3,5\n`);
  assertEquals([...points.y], [2, 5]);
  await assertRejects(() => readPattern("x,y\n1,2\n", { encoding: "utf9" }), Error, "no encoding");
});
