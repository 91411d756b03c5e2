// Times Stipple beside R's spatstat. `deno task bench [row …]` prints a Markdown table.
import { fileURLToPath } from "node:url";
import { figure } from "../lib/value/format.ts";
import type { BenchRow } from "./row.ts";
import { ROWS } from "./rows.ts";

interface Measured {
  readonly answer: number[];
  readonly first: number;
  readonly warm: number;
  readonly megabytes: number;
}

const rscript = Deno.env.get("RSCRIPT") ?? "Rscript";
const beside = (file: string) => fileURLToPath(new URL(file, import.meta.url));

async function works(command: string, ...args: string[]): Promise<boolean> {
  try {
    return (await new Deno.Command(command, { args }).output()).success;
  } catch {
    return false;
  }
}

if (!await works(rscript, "-e", "library(spatstat)")) {
  console.error(`The benchmark needs R with spatstat. Get it in one of these ways:
  apt-get install r-cran-spatstat
  micromamba create -p ./r -c conda-forge r-spatstat && export RSCRIPT=./r/bin/Rscript`);
  Deno.exit(1);
}
const unknown = Deno.args.find((name) => !Object.hasOwn(ROWS, name));
if (unknown) {
  throw new Error(`There is no row ${unknown}. Choose from ${Object.keys(ROWS).join(", ")}`);
}

// Pinning also keeps the compiler's and the collector's threads on the one core.
const pin = await works("taskset", "-c", "0", "true") ? ["taskset", "-c", "0"] : [];

async function measure(parallel: boolean | undefined, ...words: string[]): Promise<Measured> {
  const [command, ...args] = [...parallel ? [] : pin, ...words];
  const { success, stdout, stderr } = await new Deno.Command(command, {
    args,
    env: { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" },
  }).output();
  if (!success) throw new Error(`${words.join(" ")} failed:\n${new TextDecoder().decode(stderr)}`);
  return JSON.parse(new TextDecoder().decode(stdout).trim().split("\n").at(-1)!);
}

function agrees({ tolerance }: BenchRow, ours: Measured, theirs: Measured): boolean {
  return ours.answer.length === theirs.answer.length && ours.answer.every((value, i) => {
    const { absolute = 0, relative = 0 } = tolerance![Math.min(i, tolerance!.length - 1)];
    return Math.abs(value - theirs.answer[i]) <= absolute + relative * Math.abs(theirs.answer[i]);
  });
}

const scratch = await Deno.makeTempDir(), measured = new Map<string, Promise<Measured>>();
const ofRow = (name: string) =>
  measured.getOrInsertComputed(name, async () => {
    await ROWS[name].prepare?.(scratch);
    return await measure(
      ROWS[name].parallel,
      Deno.execPath(),
      "run",
      "-A",
      beside("measure.ts"),
      name,
      scratch,
    );
  });
const ofR = (name: string) =>
  measured.getOrInsertComputed(
    `R ${name}`,
    () => measure(false, rscript, beside("spatstat.R"), name, scratch),
  );

console.log(
  "| Task | First call, ms | Warm, ms | Peak MB | Baseline first, ms | Baseline warm, ms | Baseline MB | Warm ratio | Same answer |",
);
console.log("|---|--:|--:|--:|--:|--:|--:|--:|---|");
try {
  for (const name of Deno.args.length > 0 ? Deno.args : Object.keys(ROWS)) {
    const row = ROWS[name], ours = await ofRow(name);
    const theirs = row.baseline &&
      await ("r" in row.baseline ? ofR(row.baseline.r) : ofRow(row.baseline.row));
    const same = theirs && row.tolerance && agrees(row, ours, theirs);
    const cells = (side?: Measured) =>
      side
        ? [side.first, side.warm, side.megabytes].map((value) => figure(value, 3))
        : ["", "", ""];
    const verdict = same === undefined
      ? ""
      : same
      ? "yes"
      : `NO: ${ours.answer} against ${theirs!.answer}`;
    console.log(
      `| ${
        [
          row.title,
          ...cells(ours),
          ...cells(theirs),
          theirs ? `${figure(theirs.warm / ours.warm, 3)}×` : "",
          verdict,
        ].join(" | ")
      } |`,
    );
    if (same === false) Deno.exitCode = 1;
  }
} finally {
  await Deno.remove(scratch, { recursive: true });
}
