/**
 * A rolldown plugin that edits the files of an inlined package. `edits` has, for a file, pairs of a text and its
 * replacement, and `finish` may change any file further. Every edit must apply, so an upgrade that moves one fails
 * the build. No edit adds or removes a line, so the source map stays true.
 */
export function editing(name, edits, finish = (code) => ({ code })) {
  return {
    name: `inline-${name}`,
    transform(source, id) {
      const file = id.replaceAll("\\", "/").split(`/node_modules/${name}/`)[1];
      if (file === undefined) return undefined;
      let code = source;
      for (const [text, replacement] of edits[file] ?? []) {
        if (!code.includes(text)) this.error(`${name}/${file} no longer holds: ${text}`);
        code = code.replaceAll(text, replacement);
      }
      return { ...finish(code), map: null };
    },
  };
}
