/** A mistake in the arguments or the input. The command prints its message and exits with 2. */
export class UsageError extends Error {}

export const HELP = `restest: hold JSON to Rust-like patterns

Usage
  restest match PATTERN [FILE]   match FILE, and print the bindings as JSON
  restest infer [FILE]           print a pattern that matches FILE
  restest repl [URL]             start Node's REPL with the library and \`api\` in scope

FILE is JSON or JSON Lines. Without it, or as -, standard input is read.

Options
  --pattern-file FILE   match: read the pattern from a file, in place of PATTERN
  --import FILE         match: use the \`match\` that a module exports
                        repl: put a module's exports in scope; may be repeated
  -h, --help            print this help
  -v, --version         print the version

Exit status
  0 for a match, 1 for a mismatch, 2 for a bad pattern or bad input

Example
  curl -s localhost:8080/users/1 | restest match '{ id, name: String, .. }'`;
