/// <reference types="node" preserve="true" />

export type { ConnectionOptions, Dispatcher } from "./http/connection-options.js";
export { Context, type Target } from "./http/context.js";
export type { Status } from "./http/expectation.js";
export type { Ensured } from "./http/expecting.js";
export { path } from "./http/path.js";
export type { Poll, PollOptions } from "./http/poll.js";
export { Request } from "./http/request.js";
export { RequestError } from "./http/request-error.js";
export { Response, type ResponseHeaders } from "./http/response.js";
export type { Run } from "./http/run.js";
export type { App, SpawnOptions } from "./http/servers/options.js";
export type { MessageSocket, MessageStream, ServerEvent } from "./http/streams/message-stream.js";
export { PatternError } from "./lexer/pattern-error.js";
export { assertBodyMatches, ensureBodyMatches } from "./pattern/assertions.js";
export { match, patterns } from "./pattern/match.js";
export type { Bindings, Pattern, Result } from "./pattern/pattern.js";
export { type Variants, variants } from "./pattern/variants.js";
export { patternOf } from "./pattern-of/pattern-of.js";
export { MatchError } from "./report/match-error.js";
export type { Mismatch } from "./report/mismatch.js";
export { StatusCode } from "./status/status-codes.js";
export type { Match } from "./types/match.js";
