// Needs valkey-server or redis-server on the PATH. Each test starts its own, on a free local port.
import { runBatch, runStudy, simulateBinomial, writePattern } from "../../mod.ts";
import { redisQueue } from "../../queue.ts";
import { assert, assertEquals, assertRejects, assertStringIncludes } from "../assert.ts";
import { inFolder, unitSquare } from "../cases.ts";

const model = new URL("model.ts", import.meta.url);
const program = new URL("../../queue.ts", import.meta.url).href;
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

async function until(ready) {
  for (let tries = 0; tries < 1200; tries++, await pause(50)) {
    const value = await ready().catch(() => false);
    if (value) return value;
  }
  throw new Error(`Gave up waiting for ${ready}`);
}

function freePort() {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  listener.close();
  return listener.addr.port;
}

/** Gives `use` a running server, and ends every process that was started through it. */
function withServer(use, settings = []) {
  return inFolder(async (folder) => {
    const port = freePort();
    const url = `redis://:sesame@127.0.0.1:${port}`;
    const running = new Set();
    const spawn = (command, options) => {
      const child = new Deno.Command(command, options).spawn();
      running.add(child);
      return child;
    };
    const kill = async (child) => {
      if (running.delete(child)) child.kill("SIGKILL");
      await child.status;
    };
    let server;
    const start = async () => {
      const options = {
        args: [
          "--port",
          `${port}`,
          "--bind",
          "127.0.0.1",
          "--requirepass",
          "sesame",
          "--save",
          "",
          "--dir",
          folder,
          ...settings,
        ],
        stdout: "null",
      };
      try {
        server = spawn("valkey-server", options);
      } catch {
        server = spawn("redis-server", options);
      }
      await until(
        async () => ((await Deno.connect({ hostname: "127.0.0.1", port })).close(), true),
      );
    };
    const worker = async (module = model) => {
      const child = spawn(Deno.execPath(), {
        args: ["run", "-A", program, module.href, "--workers", "1", "--lease", "2"],
        env: { STIPPLE_QUEUE_URL: url },
        stdout: "piped",
      });
      for await (const chunk of child.stdout) if (chunk.length > 0) return child;
      throw new Error("The worker did not start");
    };
    try {
      await start();
      await use({ folder, url, worker, kill, start, stop: () => kill(server) });
    } finally {
      await Promise.all([...running].map(kill));
    }
  });
}

// BullMQ leaves a few timers behind when its connection is cut.
const test = (name, fn) => Deno.test({ name, fn, sanitizeOps: false, sanitizeResources: false });
const designIn = (folder) => ({
  scenarios: { intensity: [20, 50], folder: [folder], held: [60] },
  replicates: 300,
  seed: 3,
  uses: { factor: 2 },
});

/** Runs the study on the queue, and calls `disturb` with the process that is in the middle of a job. */
async function assertSurvives({ folder, url }, disturb) {
  const local = await runStudy(model, designIn(folder));
  const file = `${folder}/study.jsonl`;
  const counts = [];
  await Deno.writeTextFile(`${folder}/hold`, "");
  const running = runStudy(model, {
    ...designIn(folder),
    file,
    queue: redisQueue({ url, inFlight: 12 }),
    onProgress: ({ done }) => counts.push(done),
  });
  await disturb(parseInt(await until(() => Deno.readTextFile(`${folder}/held by`))));
  await Deno.remove(`${folder}/hold`);
  assertEquals(await running, local);
  assertEquals([
    local.rows.length,
    counts.at(-1),
    (await Deno.readTextFile(file)).trim().split("\n").length,
  ], [599, 600, 602]);
}

test("three workers give exactly the rows of a local study and of a local batch", () =>
  withServer(async ({ folder, url, worker }) => {
    await Promise.all([worker(), worker(), worker()]);
    const queue = redisQueue({ url });
    const local = await runStudy(model, designIn(folder));
    assertEquals([local.rows.length, local.rows[0].count % 2], [599, 0]);
    assertEquals(await runStudy(model, { ...designIn(folder), queue }), local);
    for (const count of [40, 50, 60]) {
      await writePattern(
        simulateBinomial(unitSquare, { count, seed: 1 }),
        `${folder}/${count}.csv`,
      );
    }
    await Deno.writeTextFile(`${folder}/bad.csv`, "");
    assertEquals(
      await runBatch(model, { inputs: folder, queue }),
      await runBatch(model, { inputs: folder }),
    );
  }));

test("nothing is lost or counted twice when a worker is killed in the middle of a job", () =>
  withServer(async (scene) => {
    const workers = await Promise.all([scene.worker(), scene.worker(), scene.worker()]);
    await assertSurvives(scene, async (pid) => {
      await scene.kill(workers.find((child) => child.pid === pid));
      await until(async () =>
        (await Deno.readTextFile(`${scene.folder}/held by`)).trim().includes("\n")
      );
    });
  }));

for (
  const [memory, settings] of [["forgets everything", []], ["remembers", [
    "--appendonly",
    "yes",
    "--appendfsync",
    "always",
  ]]]
) {
  test(`nothing is lost or counted twice when the server restarts and ${memory}`, () =>
    withServer(async (scene) => {
      await Promise.all([scene.worker(), scene.worker(), scene.worker()]);
      await assertSurvives(scene, async () => {
        await scene.stop();
        await pause(500);
        await scene.start();
      });
    }, settings));
}

test("a worker runs only its own module, and a job that hangs is given up", () =>
  withServer(async ({ folder, url, worker }) => {
    await worker();
    const other = new URL(`file://${folder}/other.ts`);
    const queue = redisQueue({ url });
    await Deno.writeTextFile(
      other,
      `export default () => (Deno.writeTextFileSync(${JSON.stringify(`${folder}/ran`)}, ""), 1);`,
    );
    await assertRejects(
      () => runStudy(other, { replicates: 3, queue }),
      Error,
      "runs another module",
    );
    assert(!await Deno.stat(`${folder}/ran`).catch(() => false));
    await assertRejects(() => runStudy(() => 1, { replicates: 3, queue }), TypeError, "never code");
    await assertRejects(
      () => runStudy(model, { replicates: 3, uses: { helper: () => 1 }, queue }),
      TypeError,
      "never code",
    );
    await Deno.writeTextFile(`${folder}/hold`, "");
    const { failures } = await runStudy(model, {
      scenarios: [{ intensity: 50, folder, held: 1 }],
      replicates: 3,
      timeout: 2,
      queue,
    });
    assertEquals(failures.map(({ replicate, message }) => [replicate, message]), [[
      1,
      "its worker died: it ran for more than 2 s",
    ]]);
  }));

test("a server that is absent, silent, locked or gone gives a clear error, without the password", () =>
  withServer(async ({ url, stop }) => {
    const failure = (options, more) =>
      runStudy(model, { replicates: 2, queue: redisQueue(options), ...more }).then(
        () => "",
        (error) => error.message,
      );
    const silent = Deno.listen({ hostname: "127.0.0.1", port: 0 });
    const messages = [
      [await failure({ url: `redis://:sesame@127.0.0.1:${freePort()}` }), "cannot be reached"],
      [await failure({ url: `redis://:sesame@127.0.0.1:${silent.addr.port}` }), "no answer in 3 s"],
      [await failure({ url: url.replace("sesame", "sesame2") }), "did not accept the password"],
      [await failure({ url: url.replace(":sesame@", "") }), "did not accept the password"],
      [await failure({ url: "sesame" }), "must look like"],
      [await failure({ url }, { signal: AbortSignal.timeout(500) }), "due to timeout"],
      [await failure({ url, patience: 1 }, { onProgress: stop }), "has not answered for 1 s"],
    ];
    silent.close();
    for (const [message, expected] of messages) {
      assertStringIncludes(message, expected);
      assert(!message.includes("sesame"));
    }
  }));

test("the manual's commands start a server and a worker, and its script runs with the README's permissions", () =>
  inFolder(async (folder) => {
    const root = new URL("../../", import.meta.url);
    const manual = await Deno.readTextFile(new URL("docs/scale.md", root));
    const blocks = (language) =>
      [...manual.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm"))].map(([, code]) =>
        code
      );
    const port = freePort();
    const env = { HOST: "127.0.0.1", PORT: `${port}`, PASSWORD: "sesame", NO_COLOR: "1" };
    const hasValkey =
      (await new Deno.Command("bash", { args: ["-c", "command -v valkey-server"] }).output())
        .success;
    // With exec, the last command is the process that we can end.
    const shell = (code, cwd) =>
      new Deno.Command("bash", {
        args: ["-c", code.replace(/^(?=.*\n$(?![^]))/m, "exec ")],
        cwd,
        env,
        stdout: "null",
      }).spawn();
    const [serve, work] = blocks("sh");
    const children = [shell(hasValkey ? serve : serve.replace("valkey", "redis"), folder)];
    try {
      await until(
        async () => ((await Deno.connect({ hostname: "127.0.0.1", port })).close(), true),
      );
      children.push(shell(work.replace("deno task", `"${Deno.execPath()}" task -q`), root));
      await Deno.writeTextFile(
        `${folder}/main.ts`,
        blocks("ts").at(-1).replaceAll('"../', `"${root.href}`),
      );
      const leave = /\| A queue +\| `(.*)`/.exec(
        await Deno.readTextFile(new URL("README.md", root)),
      )[1].split(" ");
      const printed = async (env) => {
        const { stdout, stderr } = await new Deno.Command(Deno.execPath(), {
          args: ["run", "--no-prompt", ...leave, `${folder}/main.ts`],
          cwd: root,
          env,
        }).output();
        assert(stdout.length > 0, new TextDecoder().decode(stderr));
        return new TextDecoder().decode(stdout);
      };
      assertEquals(
        await printed({ STIPPLE_QUEUE_URL: `redis://:sesame@127.0.0.1:${port}` }),
        await printed({}),
      );
    } finally {
      for (const child of children.reverse()) {
        child.kill("SIGTERM");
        await child.status;
      }
    }
  }));
