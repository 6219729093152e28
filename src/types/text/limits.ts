// TypeScript gives up with an error after 1,000 tail calls or 100 nested types. Inference stops short of both.

type Times5<Part extends string> = `${Part}${Part}${Part}${Part}${Part}`;
type Times10<Part extends string> = Times5<`${Part}${Part}`>;

/**
 * A counter that bounds recursion, since types have no arithmetic. TypeScript computes each `decremented` once and caches it.
 */
export interface Counter {
  hasMore: boolean;
  decremented: Counter;
}

interface Countdown<Count> {
  hasMore: Count extends "" ? false : true;
  decremented: Countdown<Count extends `.${infer Fewer}` ? Fewer : "">;
}

/** The limit for a loop: 300 iterations, each of which may make up to three tail calls. */
export type Iterations = Countdown<Times10<Times10<"...">>>;

/** The limit for nesting: 25 levels, where each bracket and each operator counts as one. */
export type Levels = Countdown<Times5<".....">>;

// biome-ignore lint/suspicious/noExplicitAny: side by side these match one character each, where `string` would merge
type Character = `${any}`;

// In each of these, the last placeholder matches the rest of the text, which may be empty.
export type PastSixCharacters = `${Times5<Character>}${Character}${Character}${Character}`;
export type PastFifteenCharacters = `${Times10<Character>}${Times5<Character>}${Character}${Character}`;
type Hundred = Times10<Times10<Character>>;

/** Whether it has more than 10,000 characters. The short test spares most patterns the cost of the long one. */
export type IsTooLong<Text> =
  Text extends Times5<Hundred>
    ? Text extends `${Times10<Times10<Hundred>>}${Character}${Character}`
      ? true
      : false
    : false;
