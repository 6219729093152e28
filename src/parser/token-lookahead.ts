import { EOF, type IToken, type TokenType } from "chevrotain";
import * as t from "../lexer/tokens.js";

/** Answers the grammar's questions about upcoming tokens. Distance 1 is the next token, and 0 is the one just read. */
export class TokenLookahead {
  constructor(private readonly tokenAt: (distance: number) => IToken) {}

  isType(distance: number, type: TokenType): boolean {
    return this.tokenAt(distance).tokenType === type;
  }

  isWord(distance: number, word: string): boolean {
    return this.tokenAt(distance).image === word;
  }

  endsAt(distance: number): boolean {
    const { tokenType } = this.tokenAt(distance);
    return tokenType === t.Comma || tokenType === EOF || t.CLOSING_BRACKETS.has(tokenType);
  }

  allowsItem(itemsSoFar: number): boolean {
    return itemsSoFar === 0 || this.isType(0, t.Comma);
  }

  isBinding(): boolean {
    if (!this.isType(1, t.Word)) return false;
    const isRaw = this.tokenAt(1).image.startsWith("r#") && !this.isType(2, t.Colons);
    return isRaw || this.modifiers() > 0 || this.isType(2, t.At) || this.isWord(2, "as");
  }

  isTodo(): boolean {
    return this.isWord(1, "todo") && this.isType(2, t.Bang);
  }

  isRest(): boolean {
    const modifiers = this.modifiers();
    const dots = this.isType(modifiers + 2, t.At) ? modifiers + 3 : 1;
    return this.isType(dots, t.Dots) && this.endsAt(dots + 1);
  }

  /** How many of `ref` and `mut` come next as modifiers, not as names. */
  modifiers(): number {
    let count = 0;
    for (const modifier of ["ref", "mut"]) {
      const next = count + 2;
      const isCast = this.isWord(next, "as") && (this.isType(next + 1, t.Word) || this.isType(next + 1, t.Hole));
      if (this.isWord(count + 1, modifier) && this.isType(next, t.Word) && !isCast) count++;
    }
    return count;
  }

  /** The tokens up to the end of the current field or element, if there are brackets among them. */
  bracketedItem(): IToken[] | undefined {
    const tokens: IToken[] = [];
    let [level, hasBrackets] = [0, false];
    while (level > 0 ? !this.isType(tokens.length + 1, EOF) : !this.endsAt(tokens.length + 1)) {
      const token = this.tokenAt(tokens.length + 1);
      if (t.BRACKETS.has(token.tokenType)) [level, hasBrackets] = [level + 1, true];
      if (t.CLOSING_BRACKETS.has(token.tokenType)) level--;
      tokens.push(token);
    }
    return hasBrackets ? tokens : undefined;
  }
}
