import type { Pattern } from "./pattern.ts";

/** The type that all the points have, if there is one, so that a result can name it. */
export function soleType({ type }: Pattern): { type?: string } {
  return type?.length && type.every((other) => other === type[0]) ? { type: type[0] } : {};
}
