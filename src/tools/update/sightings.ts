// Sorts what the processes observed by the places of the patterns in the source.
import { parse } from "../../parser/parse.js";
import { groupByKey } from "../../utils/values/groups.js";
import type { Blame } from "./blame.js";
import type { LeftAlone } from "./left-alone.js";
import { keyOfLocation } from "./mending.js";
import { callsForEdit, type Observation, type PatternText, type RecordedCheck, sourceOfText } from "./protocol.js";
import type { Run } from "./run-folder.js";
import { type Location, Locator } from "./source/locate.js";
import type { Project } from "./source/project.js";
import { allSubpatternsOf } from "./syntax-parts.js";

/** One pattern in one check. */
export interface Sighting {
  readonly run: Run;
  readonly check: RecordedCheck;
  readonly observation: Observation;
  /** False for a failure that no test failed of. */
  readonly counts: boolean;
}

export interface Sightings {
  readonly location: Location;
  readonly all: readonly Sighting[];
}

/** The sightings of the patterns with these texts. The files have to be the same in all the runs. */
export function sightingsOf(
  texts: ReadonlySet<PatternText>,
  runs: readonly Run[],
  { project, blame, leftAlone }: { project: Project; blame: Blame; leftAlone: LeftAlone },
): Sightings[] {
  const origins = new Set(runs.flatMap(({ recordings }) => [...recordings.origins]));
  const locator = new Locator(project, [...origins], (runs[0] as Run).start);
  const sightings = runs.flatMap((run) =>
    run.recordings.checks.flatMap((check) => {
      const wanted = check.observations.filter(({ origin }) => texts.has(origin.text));
      return wanted.map((observation): Sighting => ({ run, check, observation, counts: blame.counts(check, run) }));
    }),
  );

  const byLocation = new Map<string, Sightings>();
  for (const [origin, ofOrigin] of groupByKey(sightings.map((one) => [one.observation.origin, one]))) {
    const location = locator.locate(origin);
    if (typeof location !== "string") {
      const key = keyOfLocation(location);
      byLocation.set(key, { location, all: [...(byLocation.get(key)?.all ?? []), ...ofOrigin] });
      continue;
    }
    const failed = ofOrigin.find(isBlocked) ?? ofOrigin.find(needsEdit);
    if (failed) {
      const { obstacle = { kind: location }, original } = failed.observation;
      leftAlone.add(origin.frames[0]?.mapped, obstacle, original);
    }
  }
  return [...byLocation.values()];
}

export function hasFailed({ counts, check }: Sighting): boolean {
  return counts && check.outcome !== "passed";
}

/** Whether the check failed in a way that no edit of this pattern can mend. */
export function isBlocked(sighting: Sighting): boolean {
  return hasFailed(sighting) && sighting.observation.obstacle !== undefined;
}

/** A check also fails for a `todo!()` in a nested pattern, and then the outer one needs no edit. */
export function needsEdit(sighting: Sighting): boolean {
  const { facts, original } = sighting.observation;
  return hasFailed(sighting) && (facts.some(callsForEdit) || textHasTodo(original));
}

function textHasTodo(text: PatternText): boolean {
  return allSubpatternsOf(parse(sourceOfText(text))).some(({ kind }) => kind === "todo");
}
