import * as stipple from "../../mod.ts";
import {
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertStringIncludes,
  assertThrows,
} from "../assert.ts";

const { runStudy } = stipple;

Deno.test("summaries and their errors match what is known of uniform numbers", async () => {
  const study = await runStudy(({ shift }, { random }) => {
    const u = random();
    return [0, 0.5, 1].map((r) => ({ r, value: u + shift, pValue: u, method: "plain" }));
  }, { scenarios: { shift: [0, 1] }, replicates: 4000, workers: 0 });
  const check = ({ estimate, standardError }, expected, error) => {
    assertAlmostEquals(standardError / error, 1, 0.12);
    assertAlmostEquals(estimate, expected, 3.5 * error);
  };
  const level = stipple.rejectionRate(study, { alpha: 0.2 });
  const bias = stipple.bias(study, { truth: 0.5 });
  const rimse = stipple.rimse(study, { truth: "shift" });
  check(level.rows[0], 0.2, Math.sqrt(0.16 / 4000));
  check(bias.rows.at(-1), 1, Math.sqrt(1 / 12 / 4000));
  check(rimse.rows[1], Math.sqrt(1 / 3), Math.sqrt(4 / 45 / 4000) / (2 * Math.sqrt(1 / 3)));
  assertEquals([level.by, bias.by], [["shift", "method"], ["shift", "method", "r"]]);
  assertStringIncludes(String(level), "shift  method  estimate  standardError  replicates");
  for (const value of [study, level, bias, rimse]) {
    assertMatch(await stipple.plot(value).svg(), /shift 1/);
  }
  assertThrows(
    () => stipple.bias(study, { truth: 0, column: "vlaue" }),
    RangeError,
    'Did you mean "value"?',
  );
});
