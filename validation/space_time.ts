// The level and power of spaceTimeTest, and the bias of spaceTimeK.
// Usage: deno run -A validation/space_time.ts <test | bias> [replicates]
import { createRandom } from "../lib/numeric/random.ts";
import { deviation, mean } from "../lib/numeric/summaries.ts";
import * as stipple from "../mod.ts";
import { seasonalEvents } from "./simulated_events.ts";
import { printTable } from "./table.ts";

const [part, given] = Deno.args;
const random = createRandom(2027);

async function rejected(replicates: number, planted: boolean): Promise<string> {
  let found = 0;
  for (let seed = 0; seed < replicates; seed++) {
    const options = { time: "day", simulations: 39, seed, onProgress() {} };
    if ((await stipple.spaceTimeTest(seasonalEvents(random, planted), options)).pValue <= 0.05) {
      found++;
    }
  }
  return (found / replicates).toFixed(3);
}

/** About 400 independent events, whose rate has waves in space and a trend in time. */
function bias(replicates: number): stipple.Row[] {
  const square = stipple.rectangle({ x: [0, 1], y: [0, 1] });
  const field = stipple.fieldFromFunction(
    (x) => 400 * (1 + 0.7 * Math.cos(4 * Math.PI * x)),
    square,
    { resolution: 64 },
  );
  const options = { time: "time", period: [0, 1], r: [0.1], lags: [0.1] } as const;
  const known = { ...options, timeIntensity: (time: number) => 0.2 + time };
  const ratios = Array.from({ length: replicates }, (_, seed) => {
    const { x, y } = stipple.simulatePoisson(square, { intensity: field, seed });
    const time = x.map(() => Math.sqrt(0.04 + 1.4 * random()) - 0.2);
    const events = stipple.pattern({ x, y, columns: { time } }, square);
    const [truth, kernel] = [
      stipple.knownIntensity(events, field),
      stipple.kernelIntensity(events),
    ];
    return Object.entries({
      "True intensity, global": stipple.spaceTimeK(truth, known),
      "True intensity, local": stipple.spaceTimeK(truth, { ...known, weighting: "local" }),
      "Kernel intensity, global": stipple.spaceTimeK(kernel, options),
      "Kernel intensity, local": stipple.spaceTimeK(kernel, { ...options, weighting: "local" }),
    }).map(([name, { value, theoretical }]) => ({
      name,
      error: value[0][0] / theoretical[0][0] - 1,
    }));
  });
  return Array.from(Map.groupBy(ratios.flat(), ({ name }) => name), ([name, all]) => {
    const errors = all.map(({ error }) => 100 * error);
    return {
      "Space-time K": name,
      "Bias, %": mean(errors).toFixed(1),
      "Its standard error": (deviation(errors) / Math.sqrt(replicates)).toFixed(1),
      "Root mean squared error, %": Math.sqrt(mean(errors.map((error) => error ** 2))).toFixed(1),
    };
  });
}

if (part === "bias") printTable(bias(Number(given ?? 200)));
else {
  const replicates = Number(given ?? 2000);
  printTable([{
    Level: await rejected(replicates, false),
    Power: await rejected(replicates / 10, true),
  }]);
}
