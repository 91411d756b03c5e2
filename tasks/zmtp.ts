// A client for ZeroMQ's wire protocol (ZMTP 3.0, no security). The zeromq package crashes Deno.
import { Buffer } from "node:buffer";

export interface Socket {
  send(frames: readonly string[]): Promise<void>;
  /** The next message. Throws once the other side has gone. */
  receive(): Promise<string[]>;
  close(): void;
}

const MORE = 1;
const LONG = 2;
const COMMAND = 4;

function frame(text: string, flags: number): Buffer {
  const body = Buffer.from(text);
  const isLong = body.length > 255;
  const head = Buffer.alloc(isLong ? 9 : 2, body.length);
  if (isLong) head.writeBigUInt64BE(BigInt(body.length), 1);
  head[0] = flags | (isLong ? LONG : 0);
  return Buffer.concat([head, body]);
}

export async function connect(port: number, type: "DEALER" | "SUB"): Promise<Socket> {
  const connection = await Deno.connect({ hostname: "127.0.0.1", port });
  async function write(bytes: Uint8Array): Promise<void> {
    for (let at = 0; at < bytes.length;) at += await connection.write(bytes.subarray(at));
  }
  async function read(length: number): Promise<Buffer> {
    const bytes = Buffer.alloc(length);
    for (let at = 0; at < length;) {
      const count = await connection.read(bytes.subarray(at));
      if (count === null) throw new Error("The kernel closed its connection");
      at += count;
    }
    return bytes;
  }

  const greeting = Buffer.alloc(64);
  greeting.set([0xff, 0, 0, 0, 0, 0, 0, 0, 0, 0x7f, 3, 0, ...Buffer.from("NULL")]);
  await write(greeting);
  await read(64);
  await write(
    frame(`\x05READY\x0bSocket-Type\0\0\0${String.fromCharCode(type.length)}${type}`, COMMAND),
  );
  if (type === "SUB") await write(frame("\x01", 0)); // subscribes to everything
  return {
    send: (frames) =>
      write(Buffer.concat(frames.map((text, i) => frame(text, i + 1 < frames.length ? MORE : 0)))),
    async receive() {
      for (const frames = [];;) {
        const [flags] = await read(1);
        const size = flags & LONG ? Number((await read(8)).readBigUInt64BE()) : (await read(1))[0];
        const body = await read(size);
        if (flags & COMMAND) continue;
        frames.push(body.toString());
        if (!(flags & MORE)) return frames;
      }
    },
    close: () => connection.close(),
  };
}
