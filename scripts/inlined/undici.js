// A rolldown plugin that fits the inlined undici to life inside a test runner.
import { resolve } from "node:path";
import { editing } from "./editing.js";

const TIMER_CALL = /(?<![.\w])(?:(?:set|clear)(?:Timeout|Interval|Immediate)|queueMicrotask)(?=\()/g;

const NO_FORMS = ["require('../web/fetch/body.js').extractBody", "undefined"];

const EDITS = {
  // Loading this file would put an agent of ours under the user's global `fetch`.
  "lib/global.js": [["if (getGlobalDispatcher() === undefined) {", "if (false) {"]],
  // Start-up: a client needs node:http for a default that we override, and most runs need no node:http2 or node:tls.
  "lib/core/util.js": [
    ["const { IncomingMessage } = require('node:http')", ""],
    [".constructor === IncomingMessage", ".constructor === require('node:http').IncomingMessage"],
  ],
  "lib/dispatcher/client.js": [
    ["const http = require('node:http')", "const http = { maxHeaderSize: 16384 }"],
    [
      "const connectH2 = require('./client-h2.js')",
      "const connectH2 = (client, socket) => require('./client-h2.js')(client, socket)",
    ],
  ],
  // Forms reach undici as bytes. Without this, the first request would load most of its `fetch`.
  "lib/dispatcher/client-h1.js": [NO_FORMS],
  "lib/dispatcher/client-h2.js": [
    NO_FORMS,
    // Node ends a stream that the server has cancelled as if its body were whole.
    ["if (responseReceived) {", "if (responseReceived && !stream.rstCode) {"],
  ],
};

/** Under fake timers, undici would wait for ever on the global ones. */
function withRealTimers(code) {
  const timers = [...new Set(code.match(TIMER_CALL))];
  const clock = JSON.stringify(resolve("src/http/clock.ts"));
  return { code: timers.length > 0 ? `const { ${timers.join(", ")} } = require(${clock});${code}` : code };
}

// V8 compiles a function in parentheses at once, but reads an arrow twice. These two modules seldom run.
const MODULE_WRAPPER = /^(var require_(?!client_h2 |llhttp_wasm )\w+ = [\w.]+\()\((\([\w$, ]*\)) => \{$/gm;

export const inlineUndici = {
  ...editing("undici", EDITS, withRealTimers),
  generateBundle(_options, files) {
    for (const file of Object.values(files)) {
      if (file.type === "chunk") file.code = file.code.replace(MODULE_WRAPPER, "$1(function $2 {");
    }
  },
};
