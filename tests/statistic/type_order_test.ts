import { curveMatrix, pattern, rectangle, simulateBinomial, spectra } from "../../mod.ts";
import { assertEquals } from "../assert.ts";

Deno.test("types that are numbers come in numerical order, in spectra as in curves", () => {
  const { x, y, window } = simulateBinomial(rectangle({ x: [0, 1], y: [0, 1] }), {
    count: 200,
    seed: 1,
  });
  const type = Array.from(x, (_, i) => ["oak", "10", "2", "ash"][i % 4]);
  const points = pattern({ x, y, type }, window);
  assertEquals(spectra(points).types, ["2", "10", "ash", "oak"]);
  assertEquals(curveMatrix(points).types, ["2", "10", "ash", "oak"]);
});
