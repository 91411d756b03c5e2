/** Whether Stipple runs as an npm package, in which the names of its modules end in .js. */
export const IS_PACKED: boolean = new URL(import.meta.url).pathname.endsWith(".js");
