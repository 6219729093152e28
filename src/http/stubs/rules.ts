import { distance } from "fastest-levenshtein";
import type { Pattern } from "../../pattern/pattern.js";
import { mismatchesOf } from "../../report/mismatch.js";
import { counted } from "../../utils/text/plural.js";
import type { Rejection } from "../assertions/mismatch-problems.js";
import { badArgument, requireOptions } from "../caller/arguments.js";
import type { Problem } from "../model/problem.js";
import type { Refusal } from "../streams/message-source.js";
import type { ReceivedRequest } from "./received-request.js";
import { type Reply, replyFrom } from "./replies.js";
import { evaluateRequest, requestMismatch } from "./request-patterns.js";
import type { StubRequest } from "./types.js";

const SUMMARY = "no rule matches";
const COMPARED_LENGTH = 500;

interface Rule {
  readonly pattern: Pattern<unknown>;
  readonly times: number;
  used: number;
  reply(bindings: unknown, request: StubRequest): Promise<Reply>;
}

type Miss = Refusal<StubRequest>;

/** Either is worked out on demand: a reply may throw, and only the first few problems are reported. */
type Choice = { readonly reply: () => Promise<Reply> } | { readonly problem: () => Problem };

/** What a stub answers to which request. */
export class Rules {
  readonly #newestFirst: Rule[] = [];

  add(pattern: Pattern<unknown>, reply: unknown, options: unknown): void {
    requireOptions(options, ["times"], "on()");
    const { times = Infinity } = options as { times?: number };
    if (times !== Infinity && !(Number.isInteger(times) && times > 0)) {
      throw badArgument("`times`", "a whole number, 1 or more", times);
    }
    this.#newestFirst.unshift({ pattern, times, used: 0, reply: replierOf(reply) });
  }

  choose(received: ReceivedRequest): Choice {
    // A reply function may change what it is given, and the test must still see what was sent.
    const { request } = received.copy();
    const misses: Miss[] = [];
    for (const rule of this.#newestFirst) {
      if (rule.used === rule.times) continue;
      const verdict = evaluateRequest(rule.pattern, request);
      if (verdict.ok) {
        rule.used++;
        return { reply: () => rule.reply(verdict.value, request) };
      }
      misses.push({ pattern: rule.pattern, message: request, verdict });
    }
    return { problem: () => this.#usedUpProblem(request) ?? closestProblem(request, misses) };
  }

  #usedUpProblem(request: StubRequest): Problem | undefined {
    const rule = this.#newestFirst.find(
      ({ used, times, pattern }) => used === times && evaluateRequest(pattern, request).ok,
    );
    if (!rule) return undefined;
    return withoutRule(`One would, but it is used up after ${counted(rule.times, "request")}.`, request);
  }
}

function replierOf(reply: unknown): Rule["reply"] {
  if (typeof reply === "function") return async (bindings, request) => replyFrom(await reply(bindings, request));
  const fixed = replyFrom(reply);
  return async () => fixed;
}

function closestProblem(request: StubRequest, misses: readonly Miss[]): Problem {
  const [closest] = misses.map((miss) => ({ ...miss, ...distanceOf(miss.verdict) })).sort(closerFirst);
  if (!closest) return withoutRule("To answer every request with a 200, write on(match`_`).", request);
  const summary = `${SUMMARY}; this is the ${misses.length === 1 ? "only one" : `closest of ${misses.length}`}`;
  return requestMismatch(summary, closest);
}

interface Distance {
  readonly hasOtherPath: boolean;
  readonly hasOtherMethod: boolean;
  readonly editsOfPath: number;
  readonly mismatchCount: number;
}

function distanceOf(verdict: Rejection): Distance {
  const mismatches = mismatchesOf(verdict.explain());
  const inPath = mismatches.find(({ path }) => path[0] === "path");
  return {
    hasOtherPath: inPath !== undefined,
    hasOtherMethod: mismatches.some(({ path }) => path[0] === "method"),
    editsOfPath: inPath ? distance(inPath.expected, `"${inPath.actual}"`.slice(0, COMPARED_LENGTH)) : 0,
    mismatchCount: mismatches.length,
  };
}

function closerFirst(a: Distance, b: Distance): number {
  return (
    Number(a.hasOtherPath) - Number(b.hasOtherPath) ||
    Number(a.hasOtherMethod) - Number(b.hasOtherMethod) ||
    a.editsOfPath - b.editsOfPath ||
    a.mismatchCount - b.mismatchCount
  );
}

function withoutRule(advice: string, request: StubRequest): Problem {
  return {
    summary: SUMMARY,
    details: () => [`  ${advice}`],
    mismatches: () => [{ path: [], expected: "a request that a rule matches", actual: request }],
  };
}
