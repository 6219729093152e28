// TypeScript gives up with an error after 1,000 tail calls or 100 nested types. Inference stops short of both.

type Times5<Part extends string> = `${Part}${Part}${Part}${Part}${Part}`;
type Times10<Part extends string> = Times5<`${Part}${Part}`>;

/** Fuel for a loop, which burns one dot a round. */
export type Rounds = Times10<Times10<"....">>;

/** Fuel for going inwards. A bracket burns three dots, and `@`, `!` or a leading `&` one. */
export type Levels = Times5<".............">;

// biome-ignore lint/suspicious/noExplicitAny: side by side these match one character each, where `string` would merge
type Character = `${any}`;

// In each of these the last placeholder takes whatever is left, even nothing.
export type PastSixCharacters = `${Times5<Character>}${Character}${Character}${Character}`;
export type PastFifteenCharacters = `${Times10<Character>}${Times5<Character>}${Character}${Character}`;
export type TooLong = `${Times10<Times10<Times10<Times10<Character>>>>}${Character}${Character}`;
