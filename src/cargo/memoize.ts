/** The value under `key`, computed on first use. `undefined` is remembered like any other value. */
export function memoize<K, V>(cache: Map<K, V>, key: K, compute: () => V): V {
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key) as V;
}
