// Which groups a regex names, and which of them take part in every match.

/** What a regex binds. The tokeniser has bounded the body's length. */
export type RegexBindings<Body> = Body extends `${string}(?<${string}` ? Walk<Body, never, never, false, []> : unknown;

/**
 * `Certain` has the names so far that take part whenever the innermost open group does. `Open` has, for each open
 * group, its name and the state of the walk outside it.
 */
type Walk<Text, All, Certain, IsUnreliable, Open extends unknown[]> = Text extends `${infer First}${infer Rest}`
  ? First extends "\\"
    ? Walk<WithoutFirst<Rest>, All, Certain, IsUnreliable, Open>
    : First extends "["
      ? Walk<AfterClass<Rest>, All, Certain, IsUnreliable, Open>
      : First extends "("
        ? Walk<
            Rest,
            All | NameAt<Rest>,
            never,
            Rest extends `?${"!" | "<!"}${string}` ? true : false,
            [[NameAt<Rest>, Certain, IsUnreliable], ...Open]
          >
        : [First, Open] extends [")", [[infer Name, infer Before, infer WasUnreliable], ...infer Outer]]
          ? Walk<
              Rest,
              All,
              Before | (Rest extends MayBeSkipped ? never : Name | Reliable<Certain, IsUnreliable>),
              WasUnreliable,
              Outer
            >
          : Walk<Rest, All, Certain, First extends "|" ? true : IsUnreliable, Open>
  : string extends All
    ? Record<string, unknown>
    : { [Name in All & string]: Name extends Reliable<Certain, IsUnreliable> ? string : string | undefined };

type MayBeSkipped = `${"?" | "*" | "{0"}${string}`;

/** Nothing is certain among alternatives, or in a negative lookaround. */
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
