// Decides which parts of a pattern an edit may change or drop, and which their author meant to keep.
import { Equals } from "../../../compiler/checks/equality.js";
import { isTodo } from "../../../compiler/checks/todo.js";
import type { CheckNode, Node } from "../../../compiler/model.js";
import { childrenOf } from "../../../compiler/runtime/tree.js";
import type { Template } from "../../../compiler/template.js";
import type { PatternSource, Span } from "../../../lexer/source.js";
import { spanOf, tokenize } from "../../../lexer/tokens.js";
import type { Syntax } from "../../../parser/ast.js";
import type { ObstacleKind } from "../obstacle-kinds.js";
import type { Obstacle } from "../protocol.js";
import { allSubpatternsOf } from "../syntax-parts.js";

/** What the text of one pattern allows. */
export class Obstacles {
  readonly #source: PatternSource;
  readonly #written: ReadonlySet<Syntax>;
  #comments: Span[] | undefined;

  constructor({ source, syntax }: Template) {
    this.#source = source;
    this.#written = new Set(allSubpatternsOf(syntax));
  }

  /** Whether the node stands in the text as it is. The tag of a variant does not, nor does a byte of `b"…"`. */
  isWritten({ syntax }: Node): boolean {
    const isBytes = /^br?#*["']/.test(this.#source.text.slice(syntax.span.start, syntax.span.start + 8));
    return this.#written.has(syntax) && !isBytes;
  }

  /** Why a node that fails by itself cannot be rewritten. */
  toChanging(node: Node): Obstacle | undefined {
    const kind = this.#ownKind(node);
    return kind && { kind, span: node.syntax.span };
  }

  /** Why the node cannot go with all that is in it. `span` may reach further, over a field's key. */
  toDropping(node: Node, span = node.syntax.span): Obstacle | undefined {
    const comment = this.#commentIn(span);
    return this.#within(node, []) ?? (comment && { kind: "comment", span: comment });
  }

  /** Why another alternative cannot be added, which would get round what the present ones demand. */
  toExtending(node: Node): Obstacle | undefined {
    return this.#within(node, ["absent"]);
  }

  #within(node: Node, allowed: readonly ObstacleKind[]): Obstacle | undefined {
    const nodes = [node];
    for (const inner of nodes) {
      const obstacle = this.toChanging(inner);
      if (obstacle && !allowed.includes(obstacle.kind)) return obstacle;
      nodes.push(...childrenOf(inner));
    }
    return undefined;
  }

  #ownKind(node: Node): ObstacleKind | undefined {
    if (node.syntax.kind === "inequality") return "negation";
    switch (node.kind) {
      case "check":
        return this.#kindOfCheck(node);
      case "slot":
        return "hole";
      case "absent":
        return "absent";
      case "option":
        return node.inner ? undefined : "absent";
      case "not":
        return "negation";
      case "bind":
        return "binding";
      case "view":
        return node.decoder.kind === "slot" ? "hole" : "view";
      case "struct": {
        const { syntax, fields } = node;
        if (fields.some(({ key }) => typeof key === "number")) return "hole";
        const isVariant = syntax.kind !== "struct" || (syntax.head?.kind === "name" && syntax.head.path.length > 1);
        return isVariant ? "declared" : undefined;
      }
      case "array":
        return this.isWritten(node) ? undefined : "declared";
      case "any":
      case "some":
      case "convert":
      case "or":
      case "and":
      case "each":
      case "map":
        return undefined;
      case "unordered":
        return node.isExact ? undefined : "rule";
      case "conditional":
      case "choice":
      case "parts":
        return "noPattern";
    }
  }

  #kindOfCheck(node: CheckNode): ObstacleKind | undefined {
    const { check, syntax } = node;
    if (isTodo(node)) return undefined;
    if (check.kind !== "leaf" || !this.isWritten(node)) return "declared";
    if (check.names?.length) return "binding";
    if (syntax.kind === "name") return check instanceof Equals ? "declared" : undefined;
    return syntax.kind === "literal" ? undefined : "rule";
  }

  #commentIn({ start, end }: Span): Span | undefined {
    if (!this.#comments) {
      const spans = tokenize(this.#source).map(spanOf);
      const gaps = spans.slice(1).map((next, index) => ({ start: (spans[index] as Span).end, end: next.start }));
      this.#comments = gaps.filter((gap) => this.#source.text.slice(gap.start, gap.end).includes("/"));
    }
    return this.#comments.find((comment) => comment.start >= start && comment.end <= end);
  }
}
