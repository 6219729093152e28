// Prints the HTTP code that a match loads. It is a CommonJS file because Node's own `--eval` and ESM loader load some.
const before = new Set(process.moduleLoadList);
require("restest").match`{ a }`({ a: 1 });

// The bundler chooses the names of chunks, so undici and the engine are also recognised by their text.
const sendsRequests = (file) => /UND_ERR_|TOO_MANY_REDIRECTS/.test(require("node:fs").readFileSync(file, "utf8"));
const files = Object.keys(require.cache).filter(
  (file) => file !== __filename && (/chunks.(?:engine|send)|cookie|eventsource/.test(file) || sendsRequests(file)),
);
const added = process.moduleLoadList.filter((name) => !before.has(name));
console.log(
  JSON.stringify([...files, ...added.filter((name) => / (?:http2?|net|tls|zlib|child_process)$/.test(name))]),
);
