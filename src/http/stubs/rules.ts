import { distance } from "fastest-levenshtein";
import type { Pattern } from "../../pattern/pattern.js";
import { mismatchesOf } from "../../report/mismatch.js";
import { counted } from "../../utils/text/plural.js";
import type { Rejection } from "../assertions/mismatch-problems.js";
import { badArgument, requireOptions } from "../caller/arguments.js";
import type { Problem } from "../model/problem.js";
import type { Refusal } from "../streams/message-source.js";
import { type Reply, replyFrom } from "./replies.js";
import { evaluateRequest, requestMismatch } from "./request-patterns.js";
import type { StubRequest } from "./types.js";

const SUMMARY = "no rule matches";
const COMPARED_LENGTH = 500;

interface Rule {
  readonly pattern: Pattern<unknown>;
  readonly times: number;
  used: number;
  reply(bindings: unknown, request: StubRequest): Reply | Promise<Reply>;
}

type Miss = Refusal<StubRequest>;

/** Either is worked out on demand: a reply may throw, and only the first few problems are reported. */
type Choice = { readonly reply: () => Reply | Promise<Reply> } | { readonly problem: () => Problem };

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

  choose(request: StubRequest): Choice {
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
  return () => fixed;
}

function closestProblem(request: StubRequest, misses: readonly Miss[]): Problem {
  const ranked = misses.map((miss) => ({ ...miss, ...distanceOf(miss.verdict) }));
  const [closest] = ranked.sort((a, b) => a.inPath - b.inPath || a.inMethod - b.inMethod || a.inAll - b.inAll);
  if (!closest) return withoutRule("To answer every request with a 200, write on(match`_`).", request);
  const summary = `${SUMMARY}; this is the ${misses.length === 1 ? "only one" : `closest of ${misses.length}`}`;
  return requestMismatch(summary, closest);
}

function distanceOf(verdict: Rejection): { inPath: number; inMethod: number; inAll: number } {
  const mismatches = mismatchesOf(verdict.explain());
  const ofPart = (part: string) => mismatches.find(({ path }) => path[0] === part);
  const wrongPath = ofPart("path");
  return {
    inPath: wrongPath ? 1 + distance(wrongPath.expected, `"${wrongPath.actual}"`.slice(0, COMPARED_LENGTH)) : 0,
    inMethod: ofPart("method") ? 1 : 0,
    inAll: mismatches.length,
  };
}

function withoutRule(advice: string, request: StubRequest): Problem {
  return {
    summary: SUMMARY,
    details: () => [`  ${advice}`],
    mismatches: () => [{ path: [], expected: "a request that a rule matches", actual: request }],
  };
}
