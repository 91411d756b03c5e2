import { isUtf8 } from "node:buffer";

/** The encoding of text: by its byte-order mark or its zeros, else UTF-8 if valid, else Latin-1. */
export function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const start = bytes.subarray(0, 200);
  const zeros = [0, 1].map((side) =>
    start.filter((byte, i) => i % 2 === side && byte === 0).length
  );
  if (zeros[1] > start.length / 4 && zeros[0] < zeros[1] / 4) return "utf-16le";
  if (zeros[0] > start.length / 4 && zeros[1] < zeros[0] / 4) return "utf-16be";
  return isUtf8(bytes) || (bytes[0] === 0xef && bytes[1] === 0xbb) ? "utf-8" : "windows-1252";
}

export function decodeText(bytes: Uint8Array, encoding: string = encodingOf(bytes)): string {
  return new TextDecoder(encoding).decode(bytes);
}
