// How many arguments each public method reads, and what people mean by a further one.
import type { Signature, Signatures } from "./extra-arguments.js";

const ONE: Signature = { takes: 1 };
const RUN_ADVICE = "Use withHeader() or withQuery(). They follow the call, as in api.get(path).withQuery({ page: 2 }).";
const REQUEST_ADVICE = "Use withBody(), withHeader() or withQuery().";
const CONTEXT_ADVICE = "Settings are methods of the context, such as withHeaders() and withTimeout().";
const STREAM_ADVICE = "For headers or a timeout, give it a Request, as in Request.get(path).withHeader(name, value).";
const WAIT_ADVICE = "To wait for longer, open the stream from api.withTimeout(milliseconds).";

export const SETTINGS: Signatures = {
  withHeader: { takes: 2, advice: "To repeat a header, give it an array." },
  ...each(["withHeaders", "withQuery"], { takes: 1, advice: "Call it once for each object." }),
  withBearer: ONE,
  withBasicAuth: { takes: 2, advice: "For a token, write withBearer(token)." },
  withTimeout: ONE,
};

export const REQUEST_PARTS: Signatures = {
  ...each(["withBody", "withJson", "withForm"], {
    takes: 1,
    advice: 'For its type, add withHeader("content-type", type).',
  }),
  withContext: ONE,
};

export const NEW_REQUEST: Signature = { takes: 2, parameters: "method, path", advice: REQUEST_ADVICE };

export const REQUEST_FACTORIES: Signatures = {
  ...each(["get", "post", "put", "patch", "delete", "head", "options"], {
    takes: 1,
    parameters: "path",
    advice: REQUEST_ADVICE,
  }),
  graphql: { takes: 3, advice: "Use withHeader() or withQuery()." },
};

export const CONTRACT_REQUEST: Signature = {
  takes: 2,
  advice: "One object holds all: { path, query, headers, cookies, body }.",
};

export const NEW_CONTEXT: Signature = { takes: 1, advice: CONTEXT_ADVICE };

export const CONTEXT_FACTORIES: Signatures = {
  fromEnv: {
    takes: 0,
    refuses: ["string"],
    advice: "It reads RESTEST_BASE_URL. For another variable, write new Context(process.env.NAME).",
  },
  serve: { takes: 1, advice: `It picks a free port. ${CONTEXT_ADVICE}` },
  spawn: { takes: 3 },
};

// `close` is left out, since runners and event emitters pass their own arguments to a bound `close`.
export const CONTEXT: Signatures = {
  ...each(["get", "head", "options", "run"], { takes: 1, advice: RUN_ADVICE }),
  ...each(["post", "put", "patch", "delete"], { takes: 2, advice: RUN_ADVICE }),
  ...each(["withPort", "withBasePath", "withCookies", "withRedirects", "withDispatcher", "withBodyLimit"], ONE),
  ...each(["withConnection", "withMiddleware", "defer"], { takes: 1, advice: "Call it once for each." }),
  withHost: { takes: 1, advice: "For the port, add withPort(port)." },
  withContract: { takes: 1, advice: "Options go to loadContract(document, options)." },
  withoutContract: { takes: 0, advice: "It turns off every check of the contract." },
  ...each(["poll", "ready"], { takes: 2 }),
  ...each(["events", "lines"], { takes: 1, advice: STREAM_ADVICE }),
  socket: { takes: 1, advice: `${STREAM_ADVICE} Subprotocols go in the header sec-websocket-protocol.` },
};

export const RESPONSE_ASSERTIONS: Signatures = each(["expectResponse", "ensureResponse"], {
  takes: 1,
  advice: "One pattern holds all: match`{ status: 200, body: { … } }`.",
});

export const STREAM_WAITS: Signatures = {
  next: { takes: 0, refuses: ["function"], advice: `To check the message, write expect(pattern). ${WAIT_ADVICE}` },
  ...each(["expect", "until"], { takes: 1, advice: WAIT_ADVICE }),
  expectEnd: {
    takes: 0,
    refuses: ["function", "number"],
    advice: "For a WebSocket's code, read closeCode afterwards.",
  },
};

export const SOCKET: Signatures = { send: { takes: 1, advice: "Call it once for each message." } };

function each(names: readonly string[], signature: Signature): Signatures {
  return Object.fromEntries(names.map((name) => [name, signature]));
}
