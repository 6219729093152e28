/** A regex that is made on first use. A literal with `\p{…}` would load Unicode tables as the package is read. */
export function lazyRegex(source: string, flags = "u"): () => RegExp {
  let regex: RegExp | undefined;
  return () => {
    regex ??= new RegExp(source, flags);
    return regex;
  };
}
