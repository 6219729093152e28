// Spells text that several regexes match at once, at a given length. It walks all their automata in step, and takes
// only steps from which the end can be reached in exactly the characters that are left.
import type { Count } from "../openapi/schema/schema.js";
import { automataOf, type State } from "./automaton.js";
import type { Draft } from "./draft.js";
import { DIGITS, LETTERS } from "./words.js";

/** Where all the automata are after some text. */
interface Position {
  readonly steps: { readonly characters: readonly string[]; readonly next: Position }[];
  isFinal: boolean;
  /** The positions that have a step to this one. */
  readonly sources: Position[];
}

const MOST_POSITIONS = 20_000;
const MOST_STEPS = 100_000;
const MOST_WORK = 2_000_000;
const WORK_PER_CHARACTER = 10;
const MOST_SPELLERS = 500;
const READABLE = /[a-zA-Z\d]/;
const ALPHABET = [
  ...`${LETTERS}${DIGITS}${LETTERS.toUpperCase()}-_. !"#$%&'()*+,/:;<=>?@[\\]^\`{|}~\t\néÉßЖжΩאع٣あア日한€😀`,
];

const spellers = new Map<string, Speller>();

export function spellerOf(regexes: readonly RegExp[], isTight: boolean): Speller {
  const key = JSON.stringify([isTight, ...regexes.map(String)]);
  const speller = spellers.get(key) ?? new Speller(regexes, isTight);
  if (spellers.size >= MOST_SPELLERS) spellers.clear();
  spellers.set(key, speller);
  return speller;
}

export class Speller {
  readonly #start: Position;
  /** For each count of characters, the positions from which the text can end after so many more. */
  readonly #ending: Set<Position>[];
  readonly #positions: number;
  #work = 0;

  constructor(regexes: readonly RegExp[], isTight: boolean) {
    const automata = regexes.map((regex) => automataOf(regex, isTight));
    const alphabet = [...new Set([...ALPHABET, ...automata.flatMap(({ characters }) => characters)])];
    const positions = positionsOf(
      automata.flatMap(({ starts }) => starts),
      alphabet,
    );
    this.#start = positions[0] as Position;
    this.#ending = [new Set(positions.filter(({ isFinal }) => isFinal))];
    this.#positions = positions.length;
  }

  /** The first length from `wish` on that the counts allow and that can be spelt, or else the last before it. */
  lengthNear(counts: readonly Count[], wish: number): number | undefined {
    const isAllowed = (length: number): boolean => counts.some(({ least, most }) => least <= length && length <= most);
    // A longer text would only go round a loop once more.
    const starts = counts.map(({ least }) => least);
    const furthest = Math.max(wish, ...starts) + this.#positions;
    const end = Math.min(furthest, Math.max(...counts.map(({ most }) => most)));
    let found: number | undefined;
    for (let length = Math.min(...starts); length <= end; length++) {
      const ending = this.#endingAfter(length);
      if (ending.size === 0) break;
      if (!ending.has(this.#start) || !isAllowed(length)) continue;
      found = length;
      if (length >= wish) break;
    }
    return found;
  }

  spell(counts: readonly Count[], wish: number, { random, wild }: Draft): string | undefined {
    const length = this.lengthNear(counts, wish);
    if (length === undefined) return undefined;
    let [position, text] = [this.#start, ""];
    for (let left = length - 1; left >= 0; left--) {
      const open = position.steps.filter(({ next }) => this.#ending[left]?.has(next));
      random.part(() => {
        const { characters, next } = random.pick(open);
        const readable = wild ? [] : characters.filter((character) => READABLE.test(character));
        text += random.pick(readable.length > 0 ? readable.slice(0, 36) : characters);
        position = next;
      });
    }
    return text;
  }

  canSpell(text: string): boolean {
    let reached = new Set([this.#start]);
    for (const character of text) {
      const steps = [...reached].flatMap((position) => position.steps);
      reached = new Set(steps.filter(({ characters }) => characters.includes(character)).map(({ next }) => next));
    }
    return [...reached].some(({ isFinal }) => isFinal);
  }

  #endingAfter(length: number): ReadonlySet<Position> {
    if (length * WORK_PER_CHARACTER > MOST_WORK) return new Set();
    while (this.#ending.length <= length && this.#work < MOST_WORK) {
      const sources = [...(this.#ending.at(-1) as Set<Position>)].flatMap((position) => position.sources);
      this.#work += WORK_PER_CHARACTER + sources.length;
      this.#ending.push(new Set(sources));
    }
    return this.#ending[length] ?? new Set();
  }
}

/** The positions that can be reached, with the start first. */
function positionsOf(starts: readonly State[], alphabet: readonly string[]): Position[] {
  const blank = (): Position => ({ steps: [], sources: [], isFinal: false });
  const found = new Map<string, [Position, readonly State[]]>([["start", [blank(), starts]]]);
  const accepted = acceptedBy();
  let count = 0;
  for (const [key, [position, states]] of found) {
    const exits = states.map((state) => exitsOf(state, key === "start"));
    position.isFinal = exits.every(({ isFinal }) => isFinal);
    if (found.size > MOST_POSITIONS || count > MOST_STEPS) continue;
    let moves = [{ characters: alphabet, states: [] as State[] }];
    for (const { steps } of exits) {
      moves = moves.slice(0, MOST_POSITIONS).flatMap((move) =>
        steps.map(({ accepts, next }) => ({
          characters: accepted(move.characters, accepts),
          states: [...move.states, next],
        })),
      );
      moves = moves.filter(({ characters }) => characters.length > 0);
    }
    for (const move of moves) {
      const nextKey = move.states.map(({ id }) => id).join();
      const [next] = found.get(nextKey) ?? [blank()];
      found.set(nextKey, [next, move.states]);
      position.steps.push({ characters: move.characters, next });
      next.sources.push(position);
    }
    count += moves.length;
  }
  return Array.from(found.values(), ([position]) => position);
}

/** Returns a filter of characters that remembers its results, since few different ones come up. */
function acceptedBy(): (characters: readonly string[], accepts: RegExp) => readonly string[] {
  const results = new Map<readonly string[], Map<RegExp, readonly string[]>>();
  return (characters, accepts) => {
    const known = results.get(characters) ?? new Map<RegExp, readonly string[]>();
    const result = known.get(accepts) ?? characters.filter((character) => accepts.test(character));
    results.set(characters, known.set(accepts, result));
    return result;
  };
}

/** The characters that can come next, and whether the text can end here. */
function exitsOf(from: State, isAtStart: boolean): { steps: NonNullable<State["step"]>[]; isFinal: boolean } {
  const reach = (passesEnd: boolean): State[] => {
    const reached = new Set([from]);
    for (const { anchor, skips } of reached) {
      const isClosed = (anchor === "start" && !isAtStart) || (anchor === "end" && !passesEnd);
      if (!isClosed) for (const state of skips) reached.add(state);
    }
    return [...reached];
  };
  return { steps: reach(false).flatMap(({ step }) => step ?? []), isFinal: reach(true).some(({ isFinal }) => isFinal) };
}
