import * as s from "../../mod.ts";
import { assert, assertEquals, assertRejects } from "../assert.ts";
import { inFolder, unitSquare } from "../cases.ts";

const { envelopeTest, inParallel, kFunction, runBatch, runStudy, simulatePower } = s;
const points = s.simulateBinomial(unitSquare, { count: 30, seed: 1 });
const oneWorker = { workers: 1 };

Deno.test("studies that run at once in this thread each keep their own seeds", async () => {
  const work = async () => {
    await new Promise((resolve) => setTimeout(resolve, 1));
    return s.simulateBinomial(unitSquare, { count: 1 }).x[0];
  };
  const study = async (seed) => (await runStudy(work, { replicates: 8, seed, workers: 0 })).rows;
  const apart = [await study(1), await study(2)];
  const bystander = setInterval(() => s.simulateBinomial(unitSquare, { count: 1 }), 1);
  assertEquals(await Promise.all([study(1), study(2)]), apart);
  clearInterval(bystander);
});

Deno.test("on no route is a user's variable taken for an export or a global of the worker", async () => {
  const area = 2;
  const name = "oak";
  const lFunction = (curve) => curve;
  const performance = { now: () => 0 };
  const helper = () => area;
  const routes = {
    area: () => runStudy(() => 3 * area, { replicates: 2, ...oneWorker }),
    name: () => runBatch(() => ({ name }), { inputs: ["a"], ...oneWorker }),
    lFunction: () => inParallel(points, (all) => lFunction(kFunction(all)), oneWorker),
    performance: () =>
      simulatePower({
        simulate: () => performance.now(),
        test: (pValue) => ({ pValue }),
        replicates: 2,
        ...oneWorker,
      }),
    helper: () =>
      inParallel(1, () => {
        try {
          return helper();
        } catch {
          return 0;
        }
      }, oneWorker),
  };
  for (const [variable, run] of Object.entries(routes)) {
    const { name, code, message } = await run().catch((error) => error);
    assertEquals([name, code], ["ReferenceError", "unsent-variable"]);
    assert(message.endsWith(`uses: { ${variable} }`), message);
  }
  const against = () => s.simulateBinomial(unitSquare, { count: 15 * helper() });
  await assertRejects(
    () => envelopeTest(points, { against, uses: { s, unitSquare, helper }, ...oneWorker }),
    ReferenceError,
    "uses: { area }",
  );
});

Deno.test("uses takes Stipple itself and its functions, and variables with the names of exports", async () => {
  const area = 2;
  const name = "oak";
  const estimate = kFunction;
  let calls = 0;
  const count = () => calls++;
  const work = () => {
    calls = 0;
    count();
    const curve = estimate(s.simulateBinomial(unitSquare, { count: 9 }), { r: [0.2] });
    return { value: curve.value[0] * area, name, calls, bias: 0 };
  };
  const options = { replicates: 2, uses: { s, area, name, estimate, unitSquare, count, calls } };
  const bias = await runStudy(work, { ...options, ...oneWorker });
  const rows = () => bias.rows;
  assertEquals(rows(), (await runStudy(work, { ...options, workers: 0 })).rows);
  assertEquals(await inParallel(points, kFunction, oneWorker), kFunction(points));
});

Deno.test("without leave to use the debugger, the text of a function shows which names are data", () =>
  inFolder(async (folder) => {
    const script = `
      import { inParallel, kFunction, pipe, rectangle, simulateBinomial } from "${new URL(
      "../../mod.ts",
      import.meta.url,
    )}";
      const area = 2, name = "oak", pattern = "regular", plot = { width: 1 }, process = "thomas";
      const works = [
        () => Math.sqrt(area),
        () => name,
        () => pattern === "regular",
        () => plot.width,
        () => ({ process }),
        () => pipe(simulateBinomial(rectangle({ x: [0, 1], y: [0, 1] }), { count: 9 }), /* kFunction. */ kFunction).kind,
      ];
      const ends = works.map((work) => inParallel(0, work, { workers: 1 }).catch(String));
      console.log(JSON.stringify(await Promise.all(ends)));`;
    await Deno.writeTextFile(`${folder}/main.js`, script);
    const { stdout, stderr } = await new Deno.Command(Deno.execPath(), {
      args: ["run", "--no-prompt", "--allow-read", "--allow-sys=cpus", "main.js"],
      cwd: folder,
    }).output();
    assert(stdout.length > 0, new TextDecoder().decode(stderr));
    assertEquals(
      JSON.parse(new TextDecoder().decode(stdout)).map((end) => end.replace(/.*uses: /, "")),
      ["{ area }", "{ name }", "{ pattern }", "{ plot }", "{ process }", "curve"],
    );
  }));

Deno.test("an error keeps its class, its text and its code on the way back from a worker", async () => {
  const fail = () => {
    throw Object.assign(new RangeError("TypeError: x is not defined"), { code: "my-cause" });
  };
  for (const workers of [0, 1]) {
    const error = await inParallel(0, fail, { workers }).catch((error) => error);
    assert(error instanceof RangeError);
    assertEquals([error.message, error.code], ["TypeError: x is not defined", "my-cause"]);
    const { failures } = await runStudy((_, { index }) => index || fail(), {
      replicates: 2,
      uses: { fail },
      workers,
    });
    assertEquals(failures.map(({ code }) => code), ["my-cause"]);
  }
});

Deno.test("simulatePower goes on from a file that the first release wrote", () =>
  inFolder(async (folder) => {
    const file = `${folder}/power.jsonl`;
    await Deno.copyFile(new URL("../fixtures/power-study.jsonl", import.meta.url), file);
    const progress = [];
    const options = {
      simulate: (_, { random }) => random(),
      test: (pValue) => ({ pValue }),
      replicates: 5,
      alpha: 0.5,
      workers: 0,
    };
    const onProgress = ({ done }) => progress.push(done);
    const resumed = await simulatePower({ ...options, file, onProgress });
    assertEquals([progress[0], resumed], [3, await simulatePower(options)]);
  }));
