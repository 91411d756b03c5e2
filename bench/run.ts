// Times Stipple beside spatstat, SciPy and FINUFFT. `deno task bench [row …]` prints Markdown tables.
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
const python = Deno.env.get("PYTHON") ?? "python3";
const beside = (file: string) => fileURLToPath(new URL(file, import.meta.url));

async function works(command: string, ...args: string[]): Promise<boolean> {
  try {
    return (await new Deno.Command(command, { args }).output()).success;
  } catch {
    return false;
  }
}

const unknown = Deno.args.find((name) => !Object.hasOwn(ROWS, name));
if (unknown) {
  throw new Error(`There is no row ${unknown}. Choose from ${Object.keys(ROWS).join(", ")}`);
}

const wanted = Deno.args.length > 0 ? Deno.args : Object.keys(ROWS);
const needs = (peer: string) => wanted.some((name) => peer in (ROWS[name].baseline ?? {}));
if (needs("r") && !await works(rscript, "-e", "library(spatstat)")) {
  console.error(`The benchmark needs R with spatstat. Get it in one of these ways:
  apt-get install r-cran-spatstat
  micromamba create -p ./r -c conda-forge r-spatstat && export RSCRIPT=./r/bin/Rscript`);
  Deno.exit(1);
}
if (needs("python") && !await works(python, "-c", "import scipy, finufft")) {
  console.error(
    "The benchmark needs `pip install scipy finufft`. Set PYTHON to use another interpreter",
  );
  Deno.exit(1);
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

const ofPython = (name: string) => measure(false, python, beside("peers.py"), name, scratch);

const line = (...cells: string[]) => console.log(`| ${cells.join(" | ")} |`);
const figures = (...values: (number | undefined)[]) =>
  values.map((value) => value === undefined ? "" : figure(value, 3));

async function comparison(name: string): Promise<void> {
  const row = ROWS[name], { baseline } = row, ours = await ofRow(name);
  const theirs = baseline &&
    await ("r" in baseline
      ? ofR(baseline.r)
      : "python" in baseline
      ? ofPython(baseline.python)
      : ofRow(baseline.row));
  const same = theirs && row.tolerance && agrees(row, ours, theirs);
  line(
    row.title,
    ...figures(ours.first, ours.warm, ours.megabytes, theirs?.warm, theirs?.megabytes),
    theirs ? `${figure(theirs.warm / ours.warm, 3)}×` : "",
    same === undefined ? "" : same ? "yes" : `NO: ${ours.answer} against ${theirs!.answer}`,
  );
  if (same === false) Deno.exitCode = 1;
}

async function growth(name: string): Promise<void> {
  const whole = await ofRow(name),
    tenth = await ofRow((ROWS[name].baseline as { row: string }).row);
  line(
    ROWS[name].title,
    ...figures(whole.warm / 1000, whole.megabytes, tenth.warm / 1000),
    `${figure(whole.warm / tenth.warm, 3)}×`,
  );
}

const TABLES = [
  [undefined, comparison, [
    "Task",
    "First call, ms",
    "Warm, ms",
    "Peak MB",
    "Baseline, ms",
    "Baseline MB",
    "Warm ratio",
    "Same answer",
  ]],
  ["growth", growth, ["Task", "Seconds", "Peak MB", "Seconds for a tenth", "Growth"]],
] as const;
try {
  for (const [table, print, heads] of TABLES) {
    const names = wanted.filter((name) => ROWS[name].table === table);
    if (names.length === 0) continue;
    line(...heads);
    line(...heads.map((_, k) => k === 0 ? "---" : "--:"));
    for (const name of names) await print(name);
    console.log();
  }
} finally {
  await Deno.remove(scratch, { recursive: true });
}
