/** Creates a regex on first use, because a literal with `\p{…}` would load Unicode tables when restest is imported. */
export function lazyRegex(source: string, flags = "u"): () => RegExp {
  let regex: RegExp | undefined;
  return () => {
    regex ??= new RegExp(source, flags);
    return regex;
  };
}
