/** The method by which a value tells `util.inspect` and the REPL how it prints. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");
