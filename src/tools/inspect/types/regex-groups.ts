/**
 * Matches an escape, a character class, an opening parenthesis with its name, a closing one with any quantifier that
 * makes the group optional, or `|`.
 */
const PIECE = /\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?(?<negative><?!)|\?<(?<name>[^=>][^>]*)>)?|\)(?<skip>[?*]|\{0)?|\|/g;

interface Group {
  readonly name?: string;
  /** The named groups inside it that capture whenever this group does. */
  readonly certain: string[];
  /** Whether it has alternatives or is a negative lookaround. */
  isUnreliable: boolean;
}

/** Returns the named groups that capture in every match of a valid regex. */
export function certainGroups(body: string): ReadonlySet<string> {
  const outer: Group[] = [];
  let group: Group = { certain: [], isUnreliable: false };
  for (const { 0: piece, groups } of body.matchAll(PIECE)) {
    if (piece === "|") {
      group.isUnreliable = true;
    } else if (piece.startsWith("(")) {
      outer.push(group);
      group = { name: groups?.name, certain: [], isUnreliable: groups?.negative !== undefined };
    } else if (piece.startsWith(")")) {
      const names = [...(group.name === undefined ? [] : [group.name]), ...reliable(group)];
      group = outer.pop() ?? group;
      if (groups?.skip === undefined) group.certain.push(...names);
    }
  }
  return new Set(reliable(group));
}

function reliable({ certain, isUnreliable }: Group): readonly string[] {
  return isUnreliable ? [] : certain;
}
