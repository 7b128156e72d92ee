/** The value under `key`, computed on first use. `undefined` is remembered like any other value. */
export function memoize<Key, Value>(
  cache: Pick<Map<Key, Value>, 'get' | 'has'> & { set(key: Key, value: Value): unknown },
  key: Key,
  compute: () => Value,
): Value {
  const known = cache.get(key);
  if (known !== undefined || cache.has(key)) return known as Value;
  const value = compute();
  cache.set(key, value);
  return value;
}

/** Gives each owner a cache of its own, which goes when the owner does. */
export function cachesByOwner<Owner extends object, Key, Value>(): (owner: Owner) => Map<Key, Value> {
  const caches = new WeakMap<Owner, Map<Key, Value>>();
  return owner => {
    let cache = caches.get(owner);
    if (!cache) caches.set(owner, (cache = new Map<Key, Value>()));
    return cache;
  };
}
