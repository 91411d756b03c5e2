// The WebAssembly kernels keep nothing between calls. A computation reserves scratch memory, owns it
// until the end of its `using` block, and hands the kernels addresses in it.
import { createCache } from "../value/cache.ts";
import { coded } from "../value/error.ts";
import { throwIfStopped } from "../value/stopping.ts";
import type { Address, KernelFunctions } from "./kernel_functions.ts";
import { WASM_BASE64 } from "./wasm_binary.ts";

/** The compiled kernels. */
export interface Kernels {
  readonly module: WebAssembly.Module;
  /** The instances that no computation owns. They are kept because fresh pages of memory are slow. */
  readonly idle: KernelFunctions[];
}

const compiled = createCache<typeof kernels, Kernels | null>();

/** The kernels, or null on an engine without WebAssembly SIMD, where callers use TypeScript. */
export function kernels(): Kernels | null {
  return compiled(kernels, "", () => {
    const bytes = Uint8Array.fromBase64(WASM_BASE64);
    return typeof WebAssembly === "object" && WebAssembly.validate(bytes)
      ? { module: new WebAssembly.Module(bytes), idle: [] }
      : null;
  });
}

/** Named arrays, and the instance of the kernels in whose memory they lie. */
export interface Scratch<Name extends string> extends Disposable {
  readonly wasm: KernelFunctions;
  readonly arrays: Readonly<Record<Name, Float64Array>>;
}

const PAGE_BYTES = 65536;
const CACHE_LINE_BYTES = 64;
/** The compiler may put constants below this address. */
const FIRST_FREE_BYTE = 1024;
const MOST_BYTES = 4e9;

/**
 * Reserves arrays of the given lengths, which hold whatever was there before. A computation that
 * starts while this one is running gets another instance, so it can neither overwrite nor move them.
 */
export function reserve<Name extends string>(
  { module, idle }: Kernels,
  lengths: Readonly<Record<Name, number>>,
): Scratch<Name> {
  throwIfStopped();
  const bytesFor = (name: Name) =>
    Math.ceil(8 * lengths[name] / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
  let top = FIRST_FREE_BYTE;
  for (const name in lengths) top += bytesFor(name);
  if (top > MOST_BYTES) {
    throw coded(
      "too-large",
      new RangeError(
        `Cannot reserve ${(top / 1e9).toFixed(1)} GB for one computation: the limit is 4 GB. ` +
          "Use a coarser grid or fewer classes",
      ),
    );
  }
  const wasm = idle.pop() ?? new WebAssembly.Instance(module).exports as unknown as KernelFunctions;
  const missing = top - wasm.memory.buffer.byteLength;
  if (missing > 0) wasm.memory.grow(Math.ceil(missing / PAGE_BYTES));
  const { buffer } = wasm.memory;
  const arrays = withKeysOf<Name, Float64Array>(lengths);
  let address = FIRST_FREE_BYTE;
  for (const name in lengths) {
    arrays[name] = new Float64Array(buffer, address, lengths[name]);
    address += bytesFor(name);
  }
  return { wasm, arrays, [Symbol.dispose]: () => void idle.push(wasm) };
}

/** A record whose values are all still to be set. Copying is much faster than adding keys one by one. */
export function withKeysOf<Name extends string, T>(
  record: Readonly<Record<Name, unknown>>,
): Record<Name, T> {
  return { ...record } as Record<Name, T>;
}

/** Where each of the reserved arrays starts. */
export function addressesOf<Name extends string>(
  arrays: Scratch<Name>["arrays"],
): Record<Name, Address> {
  const addresses = withKeysOf<Name, Address>(arrays);
  for (const name in arrays) addresses[name] = arrays[name].byteOffset;
  return addresses;
}

/** A reserved array as zeros in single precision, of which it holds twice as many. */
export function singlesIn(array: Float64Array, length: number): Float32Array {
  return new Float32Array(array.buffer, array.byteOffset, length).fill(0);
}
