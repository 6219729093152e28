import { distance } from "fastest-levenshtein";

const LONGEST_COMPARED = 100;

/** The candidate that `word` is most likely a misspelling of, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_COMPARED) return undefined;
  const wanted = normalise(word);
  let best: string | undefined;
  let bestDistance = Math.floor((wanted.length + 1) / 3) + 1;
  for (const candidate of candidates) {
    if (candidate === word || candidate.length > LONGEST_COMPARED) continue;
    const offered = normalise(candidate);
    const apart = swapsNeighbours(wanted, offered) ? 1 : distance(wanted, offered);
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best;
}

/** Returns a "Did you mean …?" sentence, or `undefined` if no candidate is close. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const suggestion = nearest(word, candidates);
  return suggestion === undefined ? undefined : `Did you mean \`${suggestion}\`?`;
}

/** Whether the words differ only in the order of two neighbouring letters. */
export function swapsNeighbours(first: string, second: string): boolean {
  if (first.length !== second.length || first === second) return false;
  let at = 0;
  while (first[at] === second[at]) at++;
  return first[at] === second[at + 1] && first[at + 1] === second[at] && first.slice(at + 2) === second.slice(at + 2);
}

function normalise(word: string): string {
  return word.toLowerCase().replace(/[-_]/g, "");
}
