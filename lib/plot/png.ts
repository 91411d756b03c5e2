import { crc32 } from "node:zlib";
import { initWasm, Resvg } from "npm:@resvg/resvg-wasm@2.6.2";
// Importing any file of the font package makes Deno fetch all of it.
import "npm:dejavu-fonts-ttf@2.37.3/package.json" with { type: "json" };
import { IS_PACKED } from "../value/packed.ts";

/** A file of a package. Where Stipple is itself an npm package, it must name the others bare. */
function read(specifier: string): Promise<Uint8Array<ArrayBuffer>> {
  return Deno.readFile(
    new URL(
      import.meta.resolve(IS_PACKED ? specifier.replace(/^npm:|@[\d.]+(?=\/)/g, "") : specifier),
    ),
  );
}

// The fonts come with the package, so that a figure looks the same on a machine that has none.
const [fontBuffers] = await Promise.all([
  Promise.all(
    ["", "-Bold"].map((face) => read(`npm:dejavu-fonts-ttf@2.37.3/ttf/DejaVuSans${face}.ttf`)),
  ),
  initWasm(read("npm:@resvg/resvg-wasm@2.6.2/index_bg.wasm")),
]);

export function toPng(svg: string, scale: number): Uint8Array {
  const renderer = new Resvg(svg, {
    fitTo: { mode: "zoom", value: scale },
    font: { fontBuffers, defaultFontFamily: "DejaVu Sans" },
  });
  const image = renderer.render();
  const png = image.asPng();
  image.free();
  renderer.free();
  return png;
}

/** A PNG that records its resolution, in a pHYs chunk straight after its header. */
export function withResolution(png: Uint8Array, dpi: number): Uint8Array {
  const headerBytes = 33;
  const perMetre = Math.round(dpi / 0.0254);
  const chunk = new Uint8Array(21);
  const view = new DataView(chunk.buffer);
  view.setUint32(0, 9); // the length of the data
  chunk.set(new TextEncoder().encode("pHYs"), 4);
  view.setUint32(8, perMetre);
  view.setUint32(12, perMetre);
  view.setUint8(16, 1); // the unit is the metre
  view.setUint32(17, crc32(chunk.subarray(4, 17)));
  const whole = new Uint8Array(png.length + chunk.length);
  whole.set(png.subarray(0, headerBytes));
  whole.set(chunk, headerBytes);
  whole.set(png.subarray(headerBytes), headerBytes + chunk.length);
  return whole;
}
