// The names of classes in `[[:alpha:]]` and `\p{…}`, as what stands between a JavaScript class's brackets.

/** These take only ASCII, as in Java and Go. */
const POSIX: ReadonlyMap<string, string> = new Map([
  ["alnum", "A-Za-z0-9"],
  ["alpha", "A-Za-z"],
  ["ascii", "\\x00-\\x7f"],
  ["blank", " \\t"],
  ["cntrl", "\\x00-\\x1f\\x7f"],
  ["digit", "0-9"],
  ["graph", "\\x21-\\x7e"],
  ["lower", "a-z"],
  ["print", "\\x20-\\x7e"],
  ["punct", "\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e"],
  ["space", " \\t-\\r"],
  ["upper", "A-Z"],
  ["word", "\\w"],
  ["xdigit", "0-9A-Fa-f"],
]);

/** Java's names for which JavaScript has another spelling. */
const JAVA: ReadonlyMap<string, string> = new Map([
  ["javaAlphabetic", "\\p{Alphabetic}"],
  ["javaDigit", "\\p{Nd}"],
  ["javaISOControl", "\\p{Cc}"],
  ["javaLetter", "\\p{L}"],
  ["javaLetterOrDigit", "\\p{L}\\p{Nd}"],
  ["javaLowerCase", "\\p{Lowercase}"],
  ["javaSpaceChar", "\\p{Z}"],
  ["javaTitleCase", "\\p{Lt}"],
  ["javaUpperCase", "\\p{Uppercase}"],
  ["javaWhitespace", "\\t-\\r\\x1c-\\x20\\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000"],
  ["InBasicLatin", "\\x00-\\x7f"],
  ["IsAlnum", "\\p{Alphabetic}\\p{Nd}"],
  ["IsDigit", "\\p{Nd}"],
  ["IsWhiteSpace", "\\p{White_Space}"],
  ["LD", "\\p{L}\\p{Nd}"],
]);

export function posixClass(name: string): string | undefined {
  return POSIX.get(name);
}

export function propertyClass(name: string): string | undefined {
  // Java's POSIX names have a capital. In lower case, some are JavaScript's own names of Unicode properties.
  const known = JAVA.get(name) ?? (/^[A-Z]/.test(name) ? POSIX.get(name.toLowerCase()) : undefined);
  if (known) return known;
  const bare = name.replace(/^(?:Is|script=|general_category=)/, "");
  return [name, bare, `Script=${bare}`].map((spelling) => `\\p{${spelling}}`).find(isProperty);
}

function isProperty(escaped: string): boolean {
  try {
    return Boolean(new RegExp(escaped, "u"));
  } catch {
    return false;
  }
}
