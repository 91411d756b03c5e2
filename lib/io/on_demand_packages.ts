// The packages that are downloaded only when a file needs them. This module is never run: it is
// here so that `deno pack` lists them as dependencies, and so that deno.lock pins them.
import "npm:gdal3.js@2.8.1/build/package/gdal3WebAssembly.js";
