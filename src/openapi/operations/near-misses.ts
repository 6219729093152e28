// Says what the document has, for a request that belongs to none of its operations.
import { distance } from "fastest-levenshtein";
import type { RequestTarget } from "../../http/model/contract-checker.js";
import { operationName } from "./operation.js";
import type { Route } from "./route.js";
import type { Router } from "./router.js";
import { fits } from "./segments.js";

const LONGEST_COMPARED = 100;
const MOST_SEGMENTS = 50;

export function nearMissOf(request: RequestTarget, router: Router): string | undefined {
  const remainders = router.remainders(request).map((segments) => segments.slice(0, MOST_SEGMENTS));
  const scored = router.routes.map((route) => ({
    route,
    apart: Math.min(...remainders.map((segments) => pathDistance(segments, route))),
  }));
  const least = scored.reduce((best, { apart }) => Math.min(best, apart), Number.POSITIVE_INFINITY);
  const nearest = scored.filter(({ apart }) => apart === least).map(({ route }) => route);
  const route = nearest.find((candidate) => methodsOf(candidate).includes(request.method)) ?? nearest[0];
  if (!route) return undefined;
  const [methods, path] = [methodsOf(route), route.item.key];
  if (!methods.includes(request.method))
    return `The nearest path is ${path}, which has ${methods.join(", ") || "no operation"}.`;
  const hasOwnServers = least === 0 && !route.templates.some(({ isGreedy }) => isGreedy);
  const advice = hasOwnServers ? " It has servers of its own, and the request is under none of them." : "";
  return `Did you mean ${operationName({ method: request.method, path })}?${advice}`;
}

function methodsOf({ operations }: Route): string[] {
  return operations instanceof Error ? [] : [...operations.keys()];
}

/** An edit distance in segments. A misspelt segment costs less than a different one. */
function pathDistance(segments: readonly string[], { templates }: Route): number {
  let above = Array.from({ length: templates.length + 1 }, (_, index) => index);
  for (const [done, segment] of segments.entries()) {
    const row = [done + 1];
    for (const [index, template] of templates.entries()) {
      const change = fits(segment, template) ? 0 : unlikeness(segment, template.parts.join(""));
      const replaced = (above[index] as number) + change;
      const dropped = (above[index + 1] as number) + (template.isGreedy ? 0 : 1);
      const added = (row[index] as number) + 1;
      row.push(Math.min(replaced, dropped, added));
    }
    above = row;
  }
  return above.at(-1) as number;
}

/** Up to 2, which is the cost of dropping one segment and adding another. */
function unlikeness(first: string, second: string): number {
  const longest = Math.max(first.length, second.length, 1);
  return longest > LONGEST_COMPARED ? 2 : (2 * Math.max(1, distance(first, second))) / longest;
}
