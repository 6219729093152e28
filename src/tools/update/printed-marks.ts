// Finds the marks of failures in the output of the test command.
import { StringDecoder } from "node:string_decoder";
import { stripVTControlCharacters } from "node:util";
import { MARK } from "./protocol.js";

// A test that is allowed to fail, in TAP and in node:test's `spec` report. Its error is indented below it.
const TODO_TEST = /^\s*(?:not ok \d+ .* # TODO\b|[✖⚠] .* \([\d.]+ms\) # )/;

/** For one stream of one run. */
export class PrintedMarks {
  readonly #marks: string[] = [];
  readonly #decoder = new StringDecoder();
  #unfinishedLine = "";
  /** Set while the lines belong to a test that is allowed to fail. */
  #todoIndent: number | undefined;

  read(piece: Buffer): void {
    const lines = this.#decoder.write(piece).split("\n");
    lines[0] = this.#unfinishedLine + lines[0];
    this.#unfinishedLine = lines.pop() as string;
    for (const line of lines) this.#readLine(line);
  }

  end(): string[] {
    this.#readLine(this.#unfinishedLine);
    return this.#marks;
  }

  #readLine(printed: string): void {
    const line = stripVTControlCharacters(printed);
    const indent = line.search(/\S/);
    const isInTodo = this.#todoIndent !== undefined && indent > this.#todoIndent;
    if (indent < 0 || isInTodo) return;
    this.#todoIndent = TODO_TEST.test(line) ? indent : undefined;
    for (const [mark] of line.matchAll(MARK)) this.#marks.push(mark);
  }
}
