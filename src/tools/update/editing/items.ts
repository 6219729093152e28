// Adds and removes the items between a pair of brackets, and keeps their commas, comments and layout.
import type { IToken } from "chevrotain";
import { scanComment } from "../../../lexer/slashes.js";
import type { PatternSource, Span } from "../../../lexer/source.js";
import { BRACKETS, CLOSING_BRACKETS, Comma, OpenBrace, spanOf } from "../../../lexer/tokens.js";
import { indentOf, insertion, type Replacement, type TextStyle } from "./replacement.js";

/** A field, an element or `..`, with any parentheses around it. */
interface Item extends Span {
  readonly comma: number | undefined;
}

export interface ItemChanges {
  readonly removed: ReadonlySet<number>;
  /** By the position of the item that they come before. */
  readonly added: ReadonlyMap<number, readonly string[]>;
}

export class ItemList {
  readonly #items: Item[] = [];
  readonly #opening: IToken;
  readonly #closing: number;

  /** `tokens` are those of a pattern that ends with the closing bracket. */
  constructor(
    private readonly source: PatternSource,
    tokens: readonly IToken[],
    private readonly style: TextStyle,
  ) {
    const openingAt = tokens.findIndex(({ tokenType }) => BRACKETS.has(tokenType));
    this.#opening = tokens[openingAt] as IToken;
    this.#closing = (tokens.at(-1) as IToken).startOffset;
    let open: Span | undefined;
    let depth = 0;
    for (const token of tokens.slice(openingAt + 1, -1)) {
      const { start, end } = spanOf(token);
      if (depth === 0 && token.tokenType === Comma && open) {
        this.#items.push({ ...open, comma: start });
        open = undefined;
        continue;
      }
      if (BRACKETS.has(token.tokenType)) depth++;
      if (CLOSING_BRACKETS.has(token.tokenType)) depth--;
      open = { start: open?.start ?? start, end };
    }
    if (open) this.#items.push({ ...open, comma: undefined });
  }

  change({ removed, added }: ItemChanges): Replacement[] {
    const items = this.#items;
    const lastKept = items.findLastIndex((_, position) => !removed.has(position));
    // New items go behind the kept item before them, or with -1 behind the opening bracket.
    const behind = new Map<number, string[]>();
    for (const [before, newItems] of [...added].sort(([first], [second]) => first - second)) {
      const anchor = items.findLastIndex((_, position) => position < before && !removed.has(position));
      behind.set(anchor, [...(behind.get(anchor) ?? []), ...newItems]);
    }
    const last = items.at(-1);
    const endsInComma = last ? last.comma !== undefined : this.#lineEndAfter(-1) !== undefined;

    const replacements: Replacement[] = [];
    for (let position = -1; position < items.length; position++) {
      const item = items[position];
      const newItems = behind.get(position) ?? [];
      const hasFollower = position < lastKept || endsInComma;
      if (item && removed.has(position)) {
        const previous = items.findLastIndex((_, other) => other < position && !removed.has(other));
        const hasSurvivor = previous >= 0 || behind.has(-1);
        replacements.push(...this.#removal(item, hasSurvivor ? this.#endOf(previous) : undefined));
        continue;
      }
      const needsComma = hasFollower || newItems.length > 0;
      if (item && needsComma && item.comma === undefined) replacements.push(insertion(item.end, ","));
      if (item?.comma !== undefined && !needsComma) replacements.push(deletion(item.comma, item.comma + 1));
      if (newItems.length > 0)
        replacements.push({ ...this.#addition(position, newItems, hasFollower, !removed.has(0)), mayWrap: true });
    }
    return replacements;
  }

  /** Where the item starts that has this part in it. */
  startOf({ start }: Span): number {
    return (this.#items.findLast((item) => item.start <= start) as Item).start;
  }

  /** Gives each item a line of its own. They have to be on one line now. */
  spread(indent: string, closingIndent: string): Replacement[] {
    const last = this.#items.at(-1);
    if (!last) return [];
    const needsComma = last.comma === undefined && !this.source.text.endsWith("..", last.end);
    return [
      ...this.#items.map(({ start }) => this.#lineBreakBefore(start, indent)),
      ...(needsComma ? [insertion(last.end, ",")] : []),
      this.#lineBreakBefore(this.#closing, closingIndent),
    ];
  }

  #lineBreakBefore(end: number, indent: string): Replacement {
    let start = end;
    while (this.source.text[start - 1] === " ") start--;
    return { span: { start, end }, text: `\n${indent}` };
  }

  #addition(anchor: number, newItems: readonly string[], endsInComma: boolean, keepsFirst: boolean): Replacement {
    const { source } = this;
    const ending = endsInComma ? "," : "";
    const lineEnd = this.#lineEndAfter(anchor);
    if (lineEnd !== undefined) {
      const indent = this.#indentNear(anchor);
      return insertion(lineEnd, newItems.map((item) => `\n${indent}${item}`).join(",") + ending);
    }
    const offset = this.#endOf(anchor);
    const text = newItems.join(", ") + ending;
    if (anchor >= 0 || source.text[offset] === " ") return insertion(offset, ` ${text}`);
    if (this.#items.length > 0) return insertion(offset, keepsFirst ? `${text} ` : text);
    return insertion(offset, this.#opening.tokenType === OpenBrace ? ` ${text} ` : text);
  }

  /** `survivor` is where the nearest thing ends that stays before the item. */
  #removal({ start, end, comma }: Item, survivor: number | undefined): Replacement[] {
    const { text } = this.source;
    const hasOwnComma = comma !== undefined && text.slice(end, comma).trim() === "";
    const stop = hasOwnComma ? comma + 1 : end;
    const distantComma = comma !== undefined && !hasOwnComma ? [deletion(comma, comma + 1)] : [];
    let from = start;
    let to = stop;
    while (text[from - 1] === " " || text[from - 1] === "\t") from--;
    while (text[to] === " " || text[to] === "\t") to++;
    if (text[from - 1] === "\n" && text[to] === "\n") return [deletion(from - 1, to), ...distantComma];
    const followsSurvivor = survivor !== undefined && !text.slice(survivor, start).includes("\n");
    return [followsSurvivor ? deletion(from, stop) : deletion(start, to), ...distantComma];
  }

  /** Where an item ends with its comma, or with -1 the opening bracket. */
  #endOf(position: number): number {
    const item = this.#items[position];
    if (!item) return spanOf(this.#opening).end;
    return item.comma === undefined ? item.end : item.comma + 1;
  }

  /** Where the line ends, if nothing but comments follows the item in it. */
  #lineEndAfter(position: number): number | undefined {
    const next = this.#items[position + 1]?.start ?? this.#closing;
    for (let at = this.#endOf(position); at < next; at = scanComment(this.source, at)?.end ?? at + 1) {
      if (this.source.text[at] === "\n") return at;
    }
    return undefined;
  }

  #indentNear(position: number): string {
    const { lead: firstLead, step } = this.style;
    const lineBefore = (offset: number): string =>
      (firstLead + this.source.text.slice(0, offset)).split("\n").at(-1) ?? "";
    const neighbours = [this.#items[position + 1], this.#items[position], ...this.#items];
    const leads = neighbours.flatMap((item) => (item ? lineBefore(item.start) : []));
    return leads.find((lead) => lead.trim() === "") ?? indentOf(lineBefore(this.#opening.startOffset)) + step;
  }
}

export function tokensIn(tokens: readonly IToken[], { start, end }: Span): IToken[] {
  return tokens.filter(({ startOffset }) => startOffset >= start && startOffset < end);
}

function deletion(start: number, end: number): Replacement {
  return { span: { start, end }, text: "" };
}
