/**
 * Applies pairs of a text and its replacement to an inlined file. Every edit must apply, so an upgrade that moves one
 * fails the build. No edit adds or removes a line, so the source map stays true.
 */
export function editSource(source, edits, file) {
  let code = source;
  for (const [text, replacement] of edits) {
    if (!code.includes(text)) throw new Error(`${file} no longer holds: ${text}`);
    code = code.replaceAll(text, replacement);
  }
  return code;
}
