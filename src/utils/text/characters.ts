const SURROGATE = /[\ud800-\udfff]/;

export function countCodePoints(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (const _ of text) count++;
  return count;
}

export function isOneCharacter(value: unknown): value is string {
  return typeof value === "string" && value.length <= 2 && countCodePoints(value) === 1;
}

/** Orders strings as Rust does. JavaScript's `<` compares UTF-16 units, which puts 😀 before U+FFFF. */
export function compareCodePoints(first: string, second: string): number {
  let at = 0;
  while (at < first.length && first.charCodeAt(at) === second.charCodeAt(at)) at++;
  return (first.codePointAt(at) ?? -1) - (second.codePointAt(at) ?? -1);
}

/** How often any of these characters stands in the text. It copies nothing, so the text may be of any size. */
export function countCharacters(text: string, characters: string): number {
  let count = 0;
  for (const character of characters) {
    for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  }
  return count;
}
