import { toJson } from "../../lib/io/json.ts";
import { createCache } from "../../lib/value/cache.ts";
import * as stipple from "../../mod.ts";
import { assertEquals } from "../assert.ts";
import { unitSquare } from "../cases.ts";

const twins = stipple.pattern({ x: [0.1, 0.1, 0.5], y: [0.2, 0.2, 0.9] }, unitSquare);

Deno.test("a warning keeps its code through every stage, and through a copy", () => {
  const curve = stipple.lFunction(stipple.kFunction(stipple.constantIntensity(twins)));
  assertEquals(structuredClone(curve).warningCodes, ["duplicate-points", "few-points"]);
});

Deno.test("a pattern that was stored without codes does not pass its duplicates on to a subset", async () => {
  const { warningCodes: _, ...uncoded } = twins;
  const back = await stipple.readResult(new TextEncoder().encode(toJson(uncoded)));
  assertEquals([back, stipple.subset(back, (_, i) => i > 0).warnings], [twins, []]);
});

Deno.test("a cache keeps what each owner used last", () => {
  const cache = createCache(2);
  const made = [];
  const [first, second] = [{}, {}];
  for (const key of "abacab") cache(first, key, () => made.push(key));
  cache(second, "a", () => made.push("other"));
  assertEquals(made, ["a", "b", "c", "b", "other"]);
});
