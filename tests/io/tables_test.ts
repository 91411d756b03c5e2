import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { parseNumber } from "../../lib/io/table/numbers.ts";
import { readPattern, rectangle, toRows } from "../../mod.ts";
import { assert, assertEquals, assertRejects, assertStringIncludes } from "../assert.ts";
import { assertWarns, forSeeds } from "../cases.ts";

const window = rectangle({ x: [0, 2000], y: [0, 2000] });
const table = [["x", "y", "species"], [1.5, 20.25, "chêne"], [1300, 0.125, "oak, red"], [
  7.75,
  1999.5,
  "chêne",
]];
const expected = table.slice(1).map(([x, y, type]) => ({ x, y, type }));
const read = async (source, options = {}) =>
  toRows(await readPattern(source, { window, ...options })).map(({ x, y, type }) => ({
    x,
    y,
    type,
  }));

const utf16 = (text) => Buffer.from(text, "utf16le");
const SPELLINGS = {
  separator: [",", ";", "\t", "|", " "],
  decimal: [".", ","],
  letters: [(name) => name, (name) => name.toUpperCase()],
  quoteAll: [false, true],
  ending: ["\n", "\r\n", "\r"],
  blanks: [false, true],
  title: [[], ["Plot 7: x, y of all stems; 2020"], ["# made by a tool", "# on 1.2.2020", ""], [
    '"Stems" over 5" across',
  ]],
  rowNames: [false, true],
  trailing: [0, 1, 3],
  encode: [
    (t) => Buffer.from(t),
    (t) => Buffer.from(`\ufeff${t}`),
    (t) => utf16(`\ufeff${t}`),
    (t) => utf16(`\ufeff${t}`).swap16(),
    utf16,
    (t) => Buffer.from(t, "latin1"),
    (t) => gzipSync(t),
  ],
};

Deno.test("every spelling of one table gives the same pattern", async () => {
  const spellings = [];
  forSeeds(
    600,
    (draw) =>
      spellings.push(
        Object.fromEntries(
          Object.entries(SPELLINGS).map((
            [key, ways],
          ) => [key, ways[draw.whole(0, ways.length - 1)]]),
        ),
      ),
  );
  for (
    const {
      separator,
      decimal,
      letters,
      quoteAll,
      ending,
      blanks,
      title,
      rowNames,
      trailing,
      encode,
    } of spellings
  ) {
    const lines = table.map((row, i) =>
      [...rowNames ? [`${i || ""}`] : [], ...row].map((cell) =>
        typeof cell === "number"
          ? String(cell).replace(".", decimal)
          : i === 0
          ? letters(cell)
          : cell
      )
        .map((cell) => quoteAll || cell === "" || cell.includes(separator) ? `"${cell}"` : cell)
        .join(separator) + separator.repeat(trailing)
    );
    const text = [
      ...title,
      ...lines.flatMap((line) => blanks ? [line, "", separator.repeat(2)] : [line]),
      "",
    ].join(ending);
    assertEquals(await read(encode(text)).catch(String), expected, JSON.stringify(text));
  }
});

Deno.test("records, arrays, URLs and blobs are sources too", async () => {
  assertEquals(
    await read(expected.map(({ x, y, type }) => ({ X: String(x), Y: y, sp: type }))),
    expected,
  );
  assertEquals(await read(table), expected);
  assertEquals(await read(new Blob([JSON.stringify(expected)])), expected);
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    ({ url }) =>
      url.includes("trees")
        ? new Response(gzipSync(JSON.stringify(expected)))
        : new Response("", { status: 404 }),
  );
  try {
    const address = `http://127.0.0.1:${server.addr.port}`;
    const points = await readPattern(`${address}/trees.gz?key=secret`, { window });
    assertEquals([points.x.length, points.reading.file], [3, "trees.gz"]);
    await assertRejects(() => read(`${address}/other.csv`), Error, "there is no file");
  } finally {
    await server.shutdown();
  }
});

Deno.test("the layouts that users bring", async () => {
  const layouts = {
    "sp,gx,gy,dbh,status\nA,1,2,NA,alive\n": {},
    "Mnemonic\tQX\tQY\tPX\tPY\nA\t9\t9\t1\t2\n": {},
    "Image\tClassification\tCentroid X µm\tCentroid Y µm\ns.tif\tA\t1\t2\n": { unit: "µm" },
    "Classification\tCentroid X Âµm\tCentroid Y Âµm\nA\t1\t2\n": { unit: "µm" },
    "Classification\tCentroid X \ufffdm\tCentroid Y \ufffdm\nA\t1\t2\n": { unit: "µm" },
    "fov,CenterX_local_px,CenterY_local_px,CenterX_global_px,CenterY_global_px,cellType\n1,9,9,1,2,A\n":
      { unit: "px" },
    '"";"x";"y";"marks"\n"1";1,0;2,0;"A"\n': {},
    '"x" "y" "marks"\n"1" 1 2 "A"\n': {},
    'x, y, type\n1, 2, "A"\n': {},
  };
  for (const [text, { unit }] of Object.entries(layouts)) {
    const points = await readPattern(text, { window });
    assertEquals(
      [points.x[0], points.y[0], points.type, points.window.unit],
      [1, 2, ["A"], unit],
      text,
    );
  }
  assertEquals([...(await readPattern("1 2\n3 4\n", { window })).y], [2, 4]);
  assertEquals((await readPattern("x,y,marks\n1,2,0.5\n", { window })).type, undefined);
});

Deno.test("it says what it chose, and each choice can be overridden", async () => {
  assertStringIncludes(
    String(await readPattern("Plot\nsp;gx;gy\nA;1,5;2\n", { window })),
    'delimited text, encoding "utf-8", separator ";", header 2, x "gx", y "gy", decimal ",", type "sp"',
  );
  const options = {
    separator: ":",
    decimal: ",",
    encoding: "iso-8859-2",
    header: 2,
    x: "b",
    y: 0,
    type: "c",
  };
  assertEquals(await read(Buffer.from("x:y\na:b:c\n1.234:2,5:\xb3\n", "latin1"), options), [{
    x: 2.5,
    y: 1234,
    type: "ł",
  }]);
});

Deno.test("an ambiguous or faulty file names the cause and the option", async () => {
  const faults = {
    "x\ty\n1,234\t1,500\n":
      '"1,234" in line 2 could have a decimal comma or a thousands separator. Set the option decimal',
    "x,y\n1,5,2,5\n": "line 2 has 4 fields, but the header has 2",
    "x,y\n1.5,2\n1O,3\n": 'line 3 has "1O" in the column "x"',
    "x;y\n1.5;2\n2,5;3\n": 'line 3 has "2,5"',
    "dbh,height\n1,2\n": "Name them with the options x and y",
    "x,y,gx,gy\n1,2,3,4\n": "several pairs of columns could be the coordinates: x and y, gx and gy",
    "x_local,y_local\n1,2\n": "options x and y",
    'x,y,note\n1,2,"open\n3,4,b\n': "line 2 has a quotation mark",
    "1,2,3\n4,5,6\n": "no header",
    "x,y\n": "no rows",
    "x,y\n1,2\n5000,1\n": "1 of 2 points lies outside the window, first (5000, 1) in line 3",
  };
  for (const [text, message] of Object.entries(faults)) {
    await assertRejects(() => read(text), Error, message);
  }
});

Deno.test("rows without coordinates are counted, with their lines, across quoted line breaks and chunks", async () => {
  const rows = Array.from(
    { length: 9000 },
    (_, i) => i % 4000 === 7 ? "NULL,NA,none" : `${i / 10},${i % 9},"two\r\nlines ""${i}"""`,
  );
  const points = await readPattern(`x,y,note\r\n${rows.join("\r\n")}\r\nTotal,40,\r\n`, { window });
  assertEquals([points.x.length, points.reading.skipped, points.columns.note.at(-1)], [8997, [
    16,
    8015,
    16014,
    17999,
  ], 'two\nlines "8999"']);
  assertWarns(points, /4 rows without coordinates were left out: lines 16, 8015, 16014, 17999/);
  assertWarns(
    await readPattern("x,y\n1,2\n5000,1\n", { window, outside: "drop" }),
    /1 of 2 points lies outside the window, left out: lines? 3/,
  );
});

Deno.test("other columns keep their values: late text, leading zeros, long identifiers", async () => {
  const rows = Array.from(
    { length: 3000 },
    (_, i) => `${i / 2},1,${i < 2999 ? "1.50" : "dead"},007,12345678901234567891,${i}`,
  );
  const { columns } = await readPattern(`x,y,dbh,tag,id,__proto__\n${rows.join("\n")}`, { window });
  assertEquals(Object.entries(columns).map(([name, column]) => [name, column[1]]), [
    ["dbh", "1.50"],
    ["tag", "007"],
    ["id", "12345678901234567891"],
    ["__proto__", 1],
  ]);
});

Deno.test("types that are spelt nearly alike stay apart, with a warning", async () => {
  const withTypes = (a, b) => readPattern(`x,y,type\n1,2,${a}\n3,4,${b}\n`, { window });
  for (
    const pair of [["oak", "OAK"], ["oak", "oak."], ["é", "e\u0301"], ["T cell", "t_cell"]]
  ) {
    const points = await withTypes(...pair);
    assertEquals(points.type, pair);
    assertWarns(points, /spelt nearly alike/);
  }
  for (const pair of [["CD4+", "CD4-"], ["1.1", "11"], ["oak", "oak"]]) {
    assertEquals((await withTypes(...pair)).warnings, []);
  }
});

Deno.test("types can come from a second file", async () => {
  const cells = "cell_id,x_centroid,y_centroid\na-1,1,2\nb-1,3,4\nc-1,5,6\n";
  const points = await readPattern(cells, {
    window,
    typesFrom: "Barcode,Cluster\nc-1,2\na-1,10\n",
  });
  assertEquals(points.type, ["10", "unknown", "2"]);
  assertWarns(points, /1 point has no type/);
  await assertRejects(
    () => read(cells, { typesFrom: "Barcode,Cluster\nz,1\n" }),
    Error,
    "option by",
  );
  await assertRejects(
    () => read(cells, { typesFrom: "Barcode,Cluster\na-1,1\na-1,2\n" }),
    Error,
    "two different types",
  );
});

Deno.test("a workbook gives its one sheet with coordinates", async () => {
  const file = new URL("../fixtures/census.xlsx", import.meta.url);
  const points = await readPattern(file, { window });
  assertEquals(toRows(points), [{
    x: 1.5,
    y: 2.25,
    type: "oak",
    Species: "oak",
    Seen: "2020-05-17",
  }, { x: 7, y: 8.125, type: "elm", Species: "elm", Seen: "2020-05-18" }]);
  assertEquals([points.reading.sheet, points.reading.skipped, points.window.unit], [
    "Trees",
    [5],
    "m",
  ]);
  await assertRejects(() => read(file, { sheet: "Tree" }), Error, 'Did you mean "Trees"?');
});

Deno.test("the quick number parser agrees with Number to the last bit", () =>
  forSeeds(5000, (draw) => {
    const text = (draw(-1, 1) * 10 ** draw.whole(-3, 9)).toFixed(draw.whole(0, 14));
    assert(
      Object.is(parseNumber(text, "."), Number(text)) &&
        Object.is(parseNumber(text.replace(".", ","), ","), Number(text)),
      text,
    );
  }));
