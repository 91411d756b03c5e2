import type { Window } from "./window.ts";

/** A plan for a window that is made again only when its other arguments change. */
export function remembered<A extends unknown[], T>(
  plan: (window: Window, ...rest: A) => T,
): (window: Window, ...rest: A) => T {
  const last = new WeakMap<Window, { key: string; value: T }>();
  return (window, ...rest) => {
    const key = JSON.stringify(rest);
    if (last.get(window)?.key !== key) last.set(window, { key, value: plan(window, ...rest) });
    return last.get(window)!.value;
  };
}
