/** Gives the value that is kept for an owner under a key, and makes it first if there is none. */
export type Cache<Owner, T> = (owner: Owner, key: string | number, make: () => T) => T;

/**
 * Keeps what is costly to make and depends only on its owner, such as a window, and on a key. Each
 * owner keeps the `size` values that were used last, for as long as it lives itself. What belongs
 * to no value, such as a table of sines, is kept for the function that makes it.
 */
export function createCache<Owner extends object, T>(size = 1): Cache<Owner, T> {
  const owners = new WeakMap<Owner, Map<string | number, T>>();
  return (owner, key, make) => {
    const kept = owners.getOrInsertComputed(owner, () => new Map());
    const value = kept.has(key) ? kept.get(key)! : make();
    // A map remembers the order of insertion, so its first key is the one unused for longest.
    kept.delete(key);
    kept.set(key, value);
    if (kept.size > size) kept.delete(kept.keys().next().value!);
    return value;
  };
}
