import { createTeam, inParts, joinTeam } from "../../lib/parallel/parts.ts";
import { assertEquals } from "../assert.ts";

Deno.test("a part is computed once, whether or not its result fits in the team's memory", () => {
  for (const bytes of [0, 128, 1e6]) {
    joinTeam(createTeam(bytes));
    const computed = [];
    const results = inParts(4, (part) => {
      computed.push(part);
      return Float64Array.of(part * part);
    });
    assertEquals(computed, [0, 1, 2, 3]);
    assertEquals(results.map(([value]) => value), [0, 1, 4, 9]);
  }
});
