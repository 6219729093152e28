// Patterns that look like a check, but match every value of their kind.
import { holeFor, type Span } from "../../lexer/source.js";
import type { BindNode, CheckNode, JoinNode } from "../model.js";
import type { NodeInPlace, Spelling, Warning } from "./warning.js";

// A regex that finds a match in each of these finds one in any string that a test will meet.
const UNLIKE_STRINGS = ["", "a", "Z 9", "\n", "\0\u{10ffff}\n-"];

export function matchesAnything(at: NodeInPlace): Warning[] {
  const { node } = at;
  if (node.kind === "bind") return loneWord(node, at);
  if (node.kind === "or") return [...wildcardAlternative(node), ...eitherUnequal(node)];
  return node.kind === "check" && node.syntax.kind === "regex" ? emptyRegex(node) : [];
}

/** `{ role: admin }`, where the quotes or the `${}` were forgotten. */
function loneWord({ name, syntax }: BindNode, { parent, source }: NodeInPlace): Warning[] {
  // In `id & Uuid`, the other operand does the checking.
  if (syntax.kind !== "name" || name.startsWith("_") || parent?.kind === "and") return [];
  const asHole: Spelling[] = source.defines === undefined ? [{ parts: [holeFor(name, source)], variable: name }] : [];
  return [
    {
      span: syntax.span,
      problem: `\`${name}\` is a binding, so it matches any value`,
      spellings: [{ parts: [`"${name}"`] }, ...asHole, { parts: [`${name} @ _`] }],
      binding: name,
    },
  ];
}

/** `"a" | _`, in which the wildcard makes the other alternatives pointless. */
function wildcardAlternative({ patterns }: JoinNode): Warning[] {
  const wildcard = patterns.find(({ kind }) => kind === "any");
  // `_ | absent` is a way to say that a field may be missing.
  const checksSomething = patterns.some(({ kind }) => kind !== "any" && kind !== "absent" && kind !== "option");
  if (!wildcard || !checksSomething) return [];
  const problem = "`_` matches any value, so the other alternatives check nothing";
  return [{ span: wildcard.syntax.span, problem, spellings: [], advice: "Leave out either `_` or the others." }];
}

/** `!= "a" | != "b"`, which was meant as "neither". */
function eitherUnequal({ patterns, syntax }: JoinNode): Warning[] {
  if (!patterns.every((pattern) => pattern.syntax.kind === "inequality")) return [];
  const parts = patterns.flatMap((pattern): (string | Span)[] => [" & ", pattern.syntax.span]).slice(1);
  const problem = "No value equals all of these, so one of the alternatives always matches";
  return [{ span: syntax.span, problem, spellings: [{ parts }] }];
}

/** A regex such as `\d*` or `a|`, which finds an empty match anywhere. */
function emptyRegex({ check, syntax }: CheckNode): Warning[] {
  if (check.names?.length || !UNLIKE_STRINGS.every((text) => check.test(text))) return [];
  return [
    {
      span: syntax.span,
      problem: "This regex finds a match in every string, even an empty one",
      spellings: [],
      advice: "Anchor it with `^` and `$`, write `+` in the place of `*`, or write `String` for any string.",
    },
  ];
}
