/// <reference types="node" preserve="true" />

export type { Ensured, PollOptions, Status } from "./http/assertions/expectation.js";
export { Context, freePort, type Middleware, type Target } from "./http/client/context.js";
export { path } from "./http/client/path.js";
export type { Poll } from "./http/client/poll.js";
export { Request } from "./http/client/request.js";
export type { Run } from "./http/client/run.js";
export { stub } from "./http/client/stub.js";
export type { ConnectionOptions, Dispatcher } from "./http/model/connection-options.js";
export type { ChangedRequest, PlainRequest } from "./http/model/middleware.js";
export type { ResponseHeaders } from "./http/model/wire.js";
export { RequestError } from "./http/results/request-error.js";
export { Response } from "./http/results/response.js";
export type { App, SpawnOptions } from "./http/servers/options.js";
export type { MessageSocket, MessageStream, ServerEvent } from "./http/streams/types.js";
export type { Stub, StubOptions, StubReply, StubRequest } from "./http/stubs/types.js";
export { PatternError } from "./lexer/pattern-error.js";
export { assertBodyMatches, ensureBodyMatches } from "./pattern/assertions.js";
export { type Decoder, decoder } from "./pattern/decoder.js";
export { match, patterns } from "./pattern/match.js";
export type { Bindings, Pattern, Result } from "./pattern/pattern.js";
export { patternOf } from "./pattern/pattern-of.js";
export { type Variants, variants } from "./pattern/variants.js";
export { MatchError } from "./report/match-error.js";
export type { Mismatch } from "./report/mismatch.js";
export type { Match } from "./types/match.js";
export { StatusCode } from "./utils/status-codes.js";
export type { SetCookie } from "./utils/values/set-cookie.js";
