/** How often any of these characters stands in the text. It copies nothing, so the text may be of any size. */
export function countCharacters(text: string, characters: string): number {
  let count = 0;
  for (const character of characters) {
    for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  }
  return count;
}
