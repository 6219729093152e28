// Node's REPL reads the next piped line without waiting for an `await`, so this hands the lines over one by one.
import { AsyncLocalStorage } from "node:async_hooks";
import { createInterface } from "node:readline";
import { type REPLEval, type REPLServer, Recoverable } from "node:repl";
import type { Writable } from "node:stream";
import { isReadable, isThenable } from "../utils/values/kinds.js";

/** Feeds standard input to the REPL, and returns whether its last statement was complete. */
export async function feedLines(server: REPLServer, input: Writable): Promise<boolean> {
  const lineUnderWay = new AsyncLocalStorage<() => void>();
  let finishLine = (): void => {};
  let isUnfinished = false;
  let hasExited = false;

  // The REPL prompts when a line is done, but also after an uncaught error from an earlier line. The async context
  // tells the two apart.
  server.displayPrompt = (): void => (lineUnderWay.getStore() ?? finishLine)();
  server.on("exit", () => {
    hasExited = true;
    finishLine();
  });

  const evaluate = server.eval;
  const evaluateAndWait: REPLEval = (code, context, file, done) => {
    isUnfinished = false;
    evaluate.call(server, code, context, file, (error, result) => {
      isUnfinished = error instanceof Recoverable;
      if (error || !isReadable(result) || !isThenable(result)) done(error, result);
      else {
        result.then(
          (value) => done(null, value),
          (reason) => done(reason, undefined),
        );
      }
    });
  };
  Object.assign(server, { eval: evaluateAndWait });

  for await (const line of createInterface({ input: process.stdin, crlfDelay: Number.POSITIVE_INFINITY })) {
    await new Promise<void>((resolve) => {
      finishLine = resolve;
      lineUnderWay.run(resolve, () => input.write(`${line}\n`));
    });
    if (hasExited) return true;
  }
  input.end();
  return !isUnfinished;
}
