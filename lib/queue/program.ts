import { coded } from "../value/error.ts";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { startWorker } from "./start_worker.ts";

const USAGE = `Usage: deno task worker <module> [--name stipple] [--workers N] [--lease seconds]
The server's address comes from STIPPLE_QUEUE_URL, so that its password is in no list of processes.`;

/** A worker that runs until it is told to end, and then finishes the jobs in hand. */
export async function workerProgram(args: string[]): Promise<void> {
  try {
    const { values: { name, workers, lease }, positionals: [path, ...more] } = parseArgs({
      args,
      allowPositionals: true,
      options: { name: { type: "string" }, workers: { type: "string" }, lease: { type: "string" } },
    });
    if (path === undefined || more.length > 0) throw coded("bad-argument", new Error(USAGE));
    const module = /^(https?|file):/.test(path)
      ? new URL(path)
      : pathToFileURL(resolve(Deno.env.get("INIT_CWD") ?? ".", path));
    const number = (text?: string) => text === undefined ? undefined : Number(text);
    const worker = await startWorker(module, {
      name,
      workers: number(workers),
      lease: number(lease),
    });
    console.log(`Taking jobs for ${path}. Ctrl-C stops after those in hand.`);
    let asked = 0;
    for (
      const signal of Deno.build.os === "windows"
        ? ["SIGINT"] as const
        : ["SIGINT", "SIGTERM"] as const
    ) {
      Deno.addSignalListener(signal, async () => {
        if (asked++ === 0) await worker.stop();
        Deno.exit();
      });
    }
  } catch (error) {
    console.error((error as Error).message);
    Deno.exit(1);
  }
}
