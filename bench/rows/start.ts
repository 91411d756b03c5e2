import type { BenchRow } from "../row.ts";

/** Times a new process that runs the code. */
function processRunning(code: string): BenchRow["load"] {
  const work = async () => {
    const { stdout } = await new Deno.Command(Deno.execPath(), { args: ["eval", code] }).output();
    return [Number(new TextDecoder().decode(stdout))];
  };
  return () => Promise.resolve(() => work);
}

const K = `import { kFunction, rectangle, simulateBinomial } from "${
  import.meta.resolve("../../mod.ts")
}";
const points = simulateBinomial(rectangle({ x: [0, 1], y: [0, 1] }), { count: 1000, seed: 1 });
console.log(String(kFunction(points).value[512]));`;

export const startRows: Record<string, BenchRow> = {
  "start": {
    title: "A new process that imports Stipple and computes one K",
    baseline: { r: "start_up" },
    load: processRunning(K),
    tolerance: [{ relative: 0.1 }],
  },
};
