// The forms that start with a name or a hole: `User { … }`, `Some(p)`, `each(p)`, `Vec<p>`.
import { type Call, GENERICS, type Generic, type Hole, type Name, type Struct, type Syntax } from "../../parser/ast.js";
import { nearest } from "../../text/nearest.js";
import type { Node } from "../model.js";
import { structNode } from "./containers.js";
import { resolve, unknownFunction, unknownName } from "./names.js";
import type { Analysis, Nesting } from "./state.js";
import { payloadOf, variantNode, wrapped } from "./variants.js";
import { BUILT_IN_NAMES, FUNCTIONS, isCapitalised } from "./vocabulary.js";

const FOREIGN_GENERICS: ReadonlyMap<string, string> = new Map([
  ...["Array", "List", "Set", "HashSet", "BTreeSet", "VecDeque"].map((name): [string, string] => [name, "Vec"]),
  ...["Map", "Record", "BTreeMap"].map((name): [string, string] => [name, "HashMap"]),
]);

export function namedStruct(syntax: Struct, head: Name | Hole, nesting: Nesting, analysis: Analysis): Node {
  if (head.kind === "name") {
    const referent = resolve(head, analysis);
    if (referent.kind === "variant") return variantNode(syntax, referent, nesting, analysis);
    if (referent.kind === "check" && referent.isConstant) throw takesNothing(head, analysis);
    if (referent.kind === "word" || referent.check.kind !== "declared") {
      checkLabel(head, syntax, analysis);
      return structNode(syntax, nesting, analysis);
    }
  }
  return converted(syntax, head, nesting, analysis, () => structNode(syntax, nesting, analysis));
}

function checkLabel(head: Name, { bracket, fields, rest }: Struct, analysis: Analysis): void {
  const word = head.path.at(-1) as string;
  if (FUNCTIONS.includes(word))
    throw analysis.error(head, `\`${word}\` takes parentheses`, `Write \`${word}({ … })\`.`);
  const listsTypes =
    fields.length > 0 && fields.every(({ key, shorthand }) => shorthand && BUILT_IN_NAMES.includes(`${key}`));
  const generic = bracket === "<" && listsTypes && !rest && (FOREIGN_GENERICS.get(word) ?? nearest(word, GENERICS));
  if (generic) throw analysis.error(head, `Unknown generic \`${word}\``, `Did you mean \`${generic}\`?`);
  if (analysis.scope.isStrict) throw unknownName(word, head, analysis);
}

export function callNode(syntax: Call, nesting: Nesting, analysis: Analysis): Node {
  const { head } = syntax;
  if (head.kind === "name") {
    const referent = resolve(head, analysis);
    if (referent.kind === "variant") return variantNode(syntax, referent, nesting, analysis);
    if (referent.kind === "word") return builtInCall(referent.word, syntax, head, nesting, analysis);
    if (referent.isConstant || referent.check.kind !== "declared") throw takesNothing(head, analysis);
  }
  return converted(syntax, head, nesting, analysis, () => payloadOf(syntax, nesting, analysis));
}

function converted(syntax: Syntax, head: Name | Hole, nesting: Nesting, analysis: Analysis, inner: () => Node): Node {
  return { kind: "convert", syntax, type: analysis.node(head, { ...nesting, isPrivate: true }), inner: inner() };
}

function builtInCall(word: string, syntax: Call, head: Name, nesting: Nesting, analysis: Analysis): Node {
  const inside = analysis.inside(nesting);
  const written = syntax.elements.filter((element) => element.kind !== "rest");
  const rests = syntax.elements.filter((element) => element.kind === "rest");
  const patterns = (): Node[] => {
    if (rests[0])
      throw analysis.error(
        rests[0],
        `\`${word}\` takes no \`..\``,
        word === "unordered" || word === "contains"
          ? "`contains` allows other elements already."
          : `Write \`${word}(_)\` for any.`,
      );
    return written.map((pattern) => analysis.node(pattern, inside));
  };
  const only = (): Node => {
    const [pattern, ...others] = patterns();
    if (!pattern || others.length > 0) throw takesOne();
    return pattern;
  };
  // As in Rust, `Some(..)` and `Some(p, ..)` are allowed.
  const payload = (): Node => {
    if (rests.length !== 1) return only();
    if (written.length > 1 || rests[0]?.binder) throw takesOne();
    return payloadOf({ ...syntax, elements: written.length === 1 ? written : rests }, nesting, analysis);
  };
  const takesOne = (): Error =>
    analysis.error(syntax, `\`${word}\` takes one pattern`, `Write \`${word}(_)\` for any.`);

  switch (word) {
    case "Some":
      return { kind: "some", syntax, inner: payload() };
    case "Ok":
    case "Err":
      return wrapped(word, payload(), syntax, nesting);
    case "each":
      return { kind: "each", syntax, inner: only(), allowsEmpty: false };
    case "len":
      return { kind: "len", syntax, inner: only() };
    case "contains":
      if (syntax.elements.length === 0)
        throw analysis.error(syntax, "`contains()` would match any array", "Give it a pattern.");
      return { kind: "unordered", syntax, patterns: patterns(), isExact: false };
    case "unordered":
      return { kind: "unordered", syntax, patterns: patterns(), isExact: true };
    case "None":
    case "absent":
      throw takesNothing(head, analysis);
    default:
      if (GENERICS.some((generic) => generic === word)) {
        throw analysis.error(head, `\`${word}\` takes angle brackets`, `Write \`${word}<…>\`.`);
      }
      throw isCapitalised(word) ? unknownName(word, head, analysis) : unknownFunction(word, head, analysis);
  }
}

export function genericNode(syntax: Generic, nesting: Nesting, analysis: Analysis): Node {
  const { name, parameters } = syntax;
  const inside = analysis.inside(nesting);
  const [first, second] = parameters.map((parameter) => analysis.node(parameter, inside));
  if (name === "HashMap") {
    if (first && second && parameters.length === 2) return { kind: "map", syntax, key: first, inner: second };
    throw analysis.error(syntax, "`HashMap` takes two patterns", "Write `HashMap<String, _>` for any keys and values.");
  }
  if (!first || second) throw analysis.error(syntax, `\`${name}\` takes one pattern`, "Join alternatives with `|`.");
  return name === "Vec"
    ? { kind: "each", syntax, inner: first, allowsEmpty: true }
    : { kind: "option", syntax, inner: first };
}

function takesNothing(head: Name, analysis: Analysis): Error {
  const name = head.path.join("::");
  return analysis.error(
    head,
    `\`${name}\` has no fields or elements`,
    `Write just \`${name}\`, or \`${name} & pattern\`.`,
  );
}
