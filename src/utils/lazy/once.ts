/** Returns a function that computes the value when it is first called, and then keeps it. */
export function once<T>(compute: () => T): () => T {
  let result: { readonly value: T } | undefined;
  return () => {
    result ??= { value: compute() };
    return result.value;
  };
}

/** Creates a regex on first use, because a literal with `\p{…}` would load Unicode tables when restest is imported. */
export function lazyRegex(source: string, flags = "u"): () => RegExp {
  return once(() => new RegExp(source, flags));
}
