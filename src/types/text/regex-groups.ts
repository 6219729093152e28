// Which groups a regex names, and which of them take part in every match.

/** What a regex binds. The tokeniser has bounded the body's length. */
export type RegexBindings<Body> = Body extends `${string}(?<${string}`
  ? ScanGroups<Body, never, never, false, []>
  : unknown;

/**
 * Reads the regex one character at a time. `Certain` holds the names seen so far that are captured whenever the
 * innermost open group matches. `Open` is a stack with each open group's name and the state outside that group.
 */
type ScanGroups<Text, All, Certain, IsUnreliable, Open extends unknown[]> = Text extends `${infer First}${infer Rest}`
  ? First extends "\\"
    ? ScanGroups<WithoutFirst<Rest>, All, Certain, IsUnreliable, Open>
    : First extends "["
      ? ScanGroups<AfterClass<Rest>, All, Certain, IsUnreliable, Open>
      : First extends "("
        ? ScanGroups<
            Rest,
            All | NameAt<Rest>,
            never,
            Rest extends `?${"!" | "<!"}${string}` ? true : false,
            [[NameAt<Rest>, Certain, IsUnreliable], ...Open]
          >
        : [First, Open] extends [")", [[infer Name, infer Before, infer WasUnreliable], ...infer Outer]]
          ? ScanGroups<
              Rest,
              All,
              Before | (Rest extends MayBeSkipped ? never : Name | Reliable<Certain, IsUnreliable>),
              WasUnreliable,
              Outer
            >
          : ScanGroups<Rest, All, Certain, First extends "|" ? true : IsUnreliable, Open>
  : string extends All
    ? Record<string, unknown>
    : { [Name in All & string]: Name extends Reliable<Certain, IsUnreliable> ? string : string | undefined };

type MayBeSkipped = `${"?" | "*" | "{0"}${string}`;

/** A group inside alternatives or a negative lookaround may capture nothing. */
type Reliable<Names, IsUnreliable> = IsUnreliable extends true ? never : Names;

/** A name with an escape in it becomes `string`, which stands for any name. */
type NameAt<Text> = Text extends `?<${"=" | "!"}${string}`
  ? never
  : Text extends `?<${infer Name}>${string}`
    ? Name extends `${string}\\${string}`
      ? string
      : Name
    : never;

type WithoutFirst<Text> = Text extends `${infer _First}${infer Rest}` ? Rest : "";

type AfterClass<Text> = Text extends `${infer First}${infer Rest}`
  ? First extends "]"
    ? Rest
    : AfterClass<First extends "\\" ? WithoutFirst<Rest> : Rest>
  : "";
