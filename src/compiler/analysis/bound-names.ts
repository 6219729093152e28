// Checks that each name is bound only once, that all alternatives bind the same names, and that `!` binds none.
import { PatternError } from "../../lexer/pattern-error.js";
import type { PatternSource, Span } from "../../lexer/source.js";
import type { JoinNode, Node, Slots } from "../model.js";
import { bindersOf } from "../runtime/records.js";
import { childrenOf } from "../runtime/tree.js";

interface BoundNames {
  /** Each name with where it is bound, in the order of the text. */
  readonly spans: ReadonlyMap<string, Span>;
  /**
   * Whether some alternatives bind different names, which is valid only if a pattern in a hole binds the missing ones.
   */
  readonly needsHoles: boolean;
}

/**
 * Collects and checks the bound names. Without `slots`, a hole might bind any name, so it is assumed to bind those that
 * an alternative lacks.
 */
export function boundNames(root: Node, source: PatternSource, slots?: Slots): BoundNames {
  let needsHoles = false;
  const refuse = (span: Span, problem: string, fix: string): never => {
    throw new PatternError({ source, span }, problem, fix);
  };

  const add = (spans: Map<string, Span>, name: string, span: Span): void => {
    if (spans.has(name)) {
      refuse(
        span,
        `\`${name}\` is bound twice`,
        "Rename one. To demand that two values are equal, compare them in a guard.",
      );
    }
    spans.set(name, span);
  };

  const gather = (node: Node, spans: Map<string, Span>): Map<string, Span> => {
    if (node.kind === "or") {
      for (const [name, span] of gatherAlternatives(node)) add(spans, name, span);
    } else if (node.kind === "not") {
      for (const [name, span] of gather(node.inner, new Map())) {
        refuse(
          span,
          `\`${name}\` cannot be bound under \`!\``,
          "Write `_` for any value, or bind outside: `name @ !pattern`.",
        );
      }
    } else {
      if (node.kind === "bind") add(spans, node.name, node.span);
      for (const name of broughtNames(node, slots)) add(spans, name, node.syntax.span);
      for (const child of childrenOf(node)) gather(child, spans);
    }
    return spans;
  };

  const gatherAlternatives = ({ patterns }: JoinNode): Map<string, Span> => {
    const each = patterns.map((pattern) => gather(pattern, new Map()));
    const all = new Map<string, Span>();
    for (const spans of each) for (const [name, span] of spans) if (!all.has(name)) all.set(name, span);
    for (const [index, pattern] of patterns.entries()) {
      if (each[index]?.size === all.size) continue;
      if (!slots && bindersOf(pattern).slots.length > 0) {
        needsHoles = true;
        continue;
      }
      const name = [...all.keys()].find((candidate) => !each[index]?.has(candidate));
      const fix = `Every alternative binds the same names. To bind the whole value, write \`${name} @ (a | b)\`.`;
      refuse(pattern.syntax.span, `This alternative does not bind \`${name}\``, fix);
    }
    return all;
  };

  const spans = gather(root, new Map());
  return { spans, needsHoles };
}

function broughtNames(node: Node, slots: Slots | undefined): readonly string[] {
  if (node.kind === "check") return node.check.names ?? [];
  return (node.kind === "slot" && !node.isPrivate && slots?.[node.index]?.names) || [];
}
