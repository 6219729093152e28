// What a name or a hole means when fields or parentheses follow it: `User { … }`, `Meters(p)`, `each(p)`.

import { type Call, GENERICS, type Hole, type Name, type Struct, type Syntax } from "../../parser/ast.js";
import { nearest } from "../../utils/text/nearest.js";
import { USER_VIEW } from "../checks/user-decoder.js";
import type { Node } from "../model.js";
import { builtInCall, takesNothing } from "./built-ins.js";
import { structNode } from "./containers.js";
import { resolve, unknownName } from "./resolve-name.js";
import type { Analysis, Nesting } from "./state.js";
import { payloadOf, variantNode } from "./variants.js";
import { FUNCTIONS, isAlwaysBuiltIn, RESERVED } from "./vocabulary.js";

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
  if (FUNCTIONS.includes(word) && RESERVED.has(word))
    throw analysis.error(head, `\`${word}\` takes parentheses`, `Write \`${word}({ … })\`.`);
  const listsTypes = fields.length > 0 && fields.every(({ key, shorthand }) => shorthand && isAlwaysBuiltIn(`${key}`));
  const generic = bracket === "<" && listsTypes && !rest && (FOREIGN_GENERICS.get(word) ?? nearest(word, GENERICS));
  if (generic) throw analysis.error(head, `Unknown generic \`${word}\``, `Did you mean \`${generic}\`?`);
  if (analysis.scope.requiresDeclarations) throw unknownName(word, head, analysis);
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
  const type = analysis.node(head, { ...nesting, isPrivate: true });
  // A name that is declared as text has no meaning yet, while the names that it may refer to are being declared.
  const meaning = type.kind === "check" && type.check.kind === "declared" ? type.check.meaning : undefined;
  if (type.kind === "check" && head.kind === "name" && meaning?.kind === "leaf" && meaning.decode) {
    return { kind: "view", syntax, name: head.path.join("::"), view: USER_VIEW, decoder: type, inner: inner() };
  }
  return { kind: "convert", syntax, type, inner: inner() };
}
