import type { RequestTarget } from "../../http/model/contract-checker.js";
import { splitQuery } from "../../http/model/url-text.js";
import type { Document } from "../document/document.js";
import { type BasePath, basePathsAt } from "./base-paths.js";
import { type Operation, pathItemsOf } from "./operation.js";
import { PathTree } from "./path-tree.js";
import { type Placed, placeTemplates, specificitiesOf, valuesOf } from "./placement.js";
import { Route } from "./route.js";
import { LITERAL, type Segment, segmentOf, split } from "./segments.js";

/** A request's path, split into what the router compares. */
interface SplitTarget {
  readonly segments: readonly Segment[];
  /** The same, still encoded. */
  readonly sent: readonly string[];
  /** How many of them are the path of the context's base URL. */
  readonly contextLength: number;
  readonly hasTrailingSlash: boolean;
  readonly query: string | undefined;
}

type Placement = readonly Placed[];

/** Where no server's path is needed, there is one base, with nothing in it. */
const NO_SERVER_PATH: readonly Placement[] = [[]];

interface Candidate {
  readonly route: Route;
  readonly found: Operation | Error;
  /** How many segments come before the route's own. */
  readonly start: number;
  /** The base paths that fit those segments. */
  readonly bases: readonly Placement[];
  readonly placement: Placement;
}

export interface Routed {
  readonly operation: Operation;
  /** The text that the request has for each template of the operation's path, still encoded. */
  pathValues(): Map<string, string>;
}

/** Finds the operation that a request belongs to. Making one reads the document's paths, and nothing under them. */
export class Router {
  readonly routes: readonly Route[];
  readonly #tree = new PathTree<Route>();
  readonly #basePaths: readonly BasePath[];

  constructor(document: Document) {
    this.routes = pathItemsOf(document).map((item) => new Route(item, document));
    this.#basePaths = basePathsAt(document.top) ?? [];
    for (const route of this.routes) this.#tree.add(route.templates, route);
  }

  /** Of the paths that fit and have the method, the most specific one wins. */
  find(request: RequestTarget): Routed | undefined {
    const target = splitTarget(request);
    const best = this.#best(request, target);
    if (!best) return undefined;
    if (best.found instanceof Error) throw best.found;
    return { operation: best.found, pathValues: () => valuesOf(best.placement, target.segments, target.sent) };
  }

  #best({ method }: RequestTarget, target: SplitTarget): Candidate | undefined {
    let best: Candidate | undefined;
    // A path item or an operation may have servers of its own, so any start of the path may be a base path.
    for (let start = 0; start <= target.segments.length; start++) {
      for (const route of this.#tree.find(target.segments, start)) {
        const found = route.operationFor(method);
        if (!found) continue;
        const bases = this.#basesOf(target, start, found instanceof Error ? undefined : found.basePaths);
        const placement = bases.length > 0 && placeTemplates(route.templates, target.segments, start);
        if (!placement) continue;
        const candidate = { route, found, start, bases, placement };
        if (!best || outranks(rankOf(candidate, target), rankOf(best, target))) best = candidate;
      }
    }
    return best;
  }

  /** The request's segments after each base path that the whole document allows, the shortest first. */
  remainders(request: RequestTarget): string[][] {
    const target = splitTarget(request);
    const starts = Array.from({ length: target.segments.length + 1 }, (_, start) => start).reverse();
    return starts
      .filter((start) => this.#basesOf(target, start).length > 0)
      .map((start) => target.segments.slice(start));
  }

  /** The ways in which the first `length` segments are the context's base path, a server's, or both. */
  #basesOf(target: SplitTarget, length: number, basePaths = this.#basePaths): readonly Placement[] {
    const { segments, contextLength } = target;
    if (length === 0 || length === contextLength) return NO_SERVER_PATH;
    const bases: Placement[] = [];
    for (const basePath of basePaths) {
      const start = length - basePath.length;
      if (start !== 0 && start !== contextLength) continue;
      const placement = placeTemplates(basePath, segments.slice(0, length), start);
      if (placement) bases.push(placement);
    }
    return bases;
  }
}

function splitTarget({ path: whole, basePath }: RequestTarget): SplitTarget {
  const [path, query] = splitQuery(whole);
  const isUnderBase = basePath !== "" && `${path}/`.startsWith(`${basePath}/`);
  const contextLength = isUnderBase ? split(basePath).length : 0;
  const sent = split(path);
  return { segments: sent.map(segmentOf), sent, contextLength, hasTrailingSlash: path.endsWith("/"), query };
}

/** The specificity of each segment of the best base. Those of the context's base path are literal. */
function baseRankOf({ start, bases }: Candidate, { segments }: SplitTarget): number[] {
  const ranks = bases.map((base) => {
    const specificities = specificitiesOf(base, segments);
    return [...new Array(start - specificities.length).fill(LITERAL), ...specificities];
  });
  return ranks.reduce((best, rank) => (outranks(rank, best) ? rank : best));
}

/** Segments count from the left. A query and a trailing slash only choose between paths that are otherwise the same. */
function rankOf(candidate: Candidate, target: SplitTarget): number[] {
  const { route, placement } = candidate;
  const base = baseRankOf(candidate, target);
  const hasSameEnd = route.hasTrailingSlash === target.hasTrailingSlash;
  const specificities = specificitiesOf(placement, target.segments);
  return [...base, ...specificities, queryScore(route.query, target.query), Number(hasSameEnd), base.length];
}

function queryScore(wanted: string, query: string | undefined): number {
  if (wanted === "") return 0;
  const sent = new URLSearchParams(query);
  const pairs = [...new URLSearchParams(wanted)];
  const isSent = ([key, value]: [string, string]): boolean =>
    value === "" || value.startsWith("{") ? sent.has(key) : sent.getAll(key).includes(value);
  return pairs.every(isSent) ? pairs.length : -1;
}

function outranks(rank: readonly number[], other: readonly number[]): boolean {
  const index = rank.findIndex((score, at) => score !== other[at]);
  return index !== -1 && (rank[index] as number) > (other[index] as number);
}
