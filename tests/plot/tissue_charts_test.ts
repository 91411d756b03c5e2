import { colocation, plot, relabel, screenPairs, simulateTissue } from "../../mod.ts";
import { assert, assertEquals, assertRejects } from "../assert.ts";

const types = { rare: { share: 0.02 }, usual: { share: 0.1 } };
const slide = simulateTissue({ cells: 1500, types, seed: 1 });

Deno.test("a map draws rare types last, and chosen types after all", async () => {
  const layers = async (options) => {
    const [{ marks }] = await plot(slide, options).panels();
    const drawn = marks.flat(9).flatMap((mark) => mark?.ariaLabel === "dot" ? mark.data : []);
    assertEquals(drawn.length, 1500);
    return [...new Set(drawn.map((i) => slide.type[i]))];
  };
  assertEquals(await layers({}), ["Fibroblast", "Tumour", "usual", "rare"]);
  assertEquals(await layers({ highlight: "Tumour" }), ["Fibroblast", "usual", "rare", "Tumour"]);
  await assertRejects(() => plot(slide, { highlight: "tumour" }).svg(), RangeError, "Did you mean");
});

Deno.test("heat maps and maps name all of 30 types, and those that keep together lie side by side", async () => {
  const cells = relabel(slide, (_, i) => `type ${i % 30}`);
  for (const value of [cells, colocation(cells), screenPairs(cells)]) {
    const svg = await plot(value).svg();
    for (let k = 0; k < 30; k++) assert(svg.includes(`>type ${k}<`), `${value.kind} ${k}`);
  }
  const split = relabel(
    slide,
    ({ compartment }, i) => (compartment === "tumour" ? "ac" : "bd")[i % 2],
  );
  const [{ x: { domain } }] = await plot(colocation(split, { clustering: false })).panels();
  assertEquals(domain.join(""), "acbd");
});
