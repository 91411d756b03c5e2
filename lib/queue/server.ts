// The connection to the server, and what passes through it.
import { Redis } from "npm:ioredis@6.2.0";
import { tagged, untagged } from "../io/json.ts";
import type { Job, Outcome } from "../parallel/task.ts";
import { type Rule, text } from "../value/check.ts";
import { coded } from "../value/error.ts";

export { Queue as BullQueue, Worker as BullWorker } from "npm:bullmq@6.9.0";
export type { Redis };

/** Where the queue is. */
export interface ServerOptions {
  /** `redis://:password@host:port`, or `rediss://` for TLS. Default: the variable STIPPLE_QUEUE_URL. */
  readonly url?: string;
  /** The name of the queue. Each module that workers run needs its own. Default: "stipple". */
  readonly name?: string;
}

export const serverRules: Record<keyof ServerOptions, Rule> = {
  url: text,
  name: {
    expected: "a name of letters, digits, - and _",
    accepts: (value) => typeof value === "string" && /^[\w-]+$/.test(value),
  },
};

/** What a queued job holds. The data that all the jobs of a run share lie under the run's key. */
export interface Order {
  readonly run: string;
  readonly jobs: readonly Job[];
  /** A digest of the module that the study means. */
  readonly module: string;
  readonly timeout?: number;
}

/** What comes back. */
export type Answer =
  | { readonly outcomes: readonly Outcome[]; readonly milliseconds: number }
  | { readonly died: string; readonly code?: string }
  | { readonly refused: string }
  | { readonly dataLost: true };

export function dataKey(run: string): string {
  return `stipple-data:${run}`;
}

export function encoded(value: unknown): string {
  return JSON.stringify(value, tagged);
}

export function decoded<T>(text: string): T {
  return untagged(JSON.parse(text)) as T;
}

const CONNECT_MS = 3000;

/** A client that has been let in, and that from then on reconnects by itself. No message shows the password. */
export async function connected(action: string, given: string | undefined): Promise<Redis> {
  const url = URL.parse(given ?? Deno.env.get("STIPPLE_QUEUE_URL") ?? "");
  if (!url || !/^rediss?:$/.test(url.protocol) || !url.hostname) {
    throw coded(
      "bad-argument",
      new TypeError(
        `Cannot ${action}: the server's address must look like redis://:password@host:6379. Give it as url, or in STIPPLE_QUEUE_URL`,
      ),
    );
  }
  const client = new Redis(url.href, {
    maxRetriesPerRequest: null,
    connectTimeout: CONNECT_MS,
    retryStrategy: (attempt) => Math.min(100 * attempt, 1000),
  });
  const { promise, resolve, reject } = Promise.withResolvers();
  const timer = setTimeout(() => reject(new Error("no answer in 3 s")), CONNECT_MS);
  client.once("ready", resolve).on("error", reject);
  try {
    await promise;
    return client;
  } catch (error) {
    client.disconnect();
    const { message, code } = error as Error & { code?: string };
    // The server's replies have no field for their code, which is the first word of their text.
    if (/NOAUTH|WRONGPASS|invalid password/i.test(message)) {
      throw coded(
        "wrong-password",
        new Error(
          `Cannot ${action}: the server at ${url.host} did not accept the password. Put the right one in the address, as redis://:password@host:port`,
        ),
      );
    }
    throw coded(
      "unreachable-server",
      new Error(
        `Cannot ${action}: the server at ${url.host} cannot be reached (${
          message || code
        }). Check that it runs, and its address`,
      ),
    );
  } finally {
    clearTimeout(timer);
  }
}
