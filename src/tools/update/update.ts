// What `restest update` knows from one run to the next: the edits, the files that have them, and what it leaves alone.
import { parse } from "../../parser/parse.js";
import { groupByKey } from "./editing/containers.js";
import type { Edit } from "./editing/replacement.js";
import { LeftAlone } from "./left-alone.js";
import { keyOfLocation, Mending } from "./mending.js";
import {
  type Briefing,
  type Observation,
  type Origin,
  type PatternText,
  partsChangedBy,
  type RecordedCheck,
  sourceOfText,
} from "./protocol.js";
import type { Reason } from "./reasons.js";
import type { Recordings } from "./run-folder.js";
import type { Literal } from "./source/literals.js";
import { type Location, Locator } from "./source/locate.js";
import { Project } from "./source/project.js";
import { fileWithEdits, textWithEdits } from "./source/rewrite.js";
import type { SourceFile } from "./source/source-file.js";
import { allSubpatternsOf } from "./syntax-parts.js";

export interface Proposal {
  readonly mending: Mending;
  readonly edit: Edit;
  /** The file's name and the pattern's line. */
  readonly label: string;
  /** The text of the file without this edit and with it. */
  readonly before: string;
  readonly after: string;
}

export interface RecordedRun {
  readonly recordings: Recordings;
  /** When it began, in milliseconds since 1970. */
  readonly start: number;
}

interface Sighting {
  readonly outcome: RecordedCheck["outcome"];
  readonly observation: Observation;
  readonly location: Location;
}

export class Update {
  readonly #project = new Project();
  readonly leftAlone = new LeftAlone(this.#project);
  /** The patterns that have been rewritten, by their locations. */
  readonly #mended = new Map<string, Mending>();
  /** For each file as it first was, what the command last made of it. */
  readonly #written = new Map<SourceFile, SourceFile>();

  get briefing(): Briefing {
    const distinct = new Map(
      Array.from(this.#mended.values(), ({ rewritten }) => [JSON.stringify(rewritten), rewritten]),
    );
    return { rewritten: [...distinct.values()] };
  }

  /** The edits for the first run, in the order of the files. */
  propose(run: RecordedRun): Proposal[] {
    const { checks, refusals } = run.recordings;
    this.leftAlone.setRefusals(refusals);
    const failing = checks.filter(({ outcome }) => outcome !== "passed").flatMap(({ observations }) => observations);
    const sightings = this.#sightingsOf(new Set(failing.map(({ origin }) => origin.text)), run);

    const mendings = [...sightings.values()].flatMap((all) => {
      const seen = all.filter(({ outcome }) => outcome !== "expected");
      const expected = all.find(({ outcome }) => outcome === "expected");
      if (expected) this.leftAlone.add(expected.location, { reason: "expected" });
      if (this.#isBlocked(seen) || !seen.some(needsEdit)) return [];
      const [{ location, observation }] = seen as [Sighting];
      const mending = new Mending(location, observation.origin);
      for (const sighting of seen) mending.add(sighting.observation.facts);
      return mending;
    });
    return this.#proposalsFor(mendings);
  }

  /** The wider edits that a later run calls for. */
  widen(run: RecordedRun): Proposal[] {
    this.leftAlone.setRefusals(run.recordings.refusals);
    const rewrittenTexts = Array.from(this.#mended.values(), ({ rewritten }) => rewritten.text);
    const texts = new Set([...rewrittenTexts, ...this.leftAlone.textsWithHoles]);
    const mendings = [...this.#sightingsOf(texts, run)].flatMap(([key, all]) => {
      if (all.every(({ outcome }) => outcome === "passed")) this.leftAlone.clearHoleAt(key);
      const mending = this.#mended.get(key);
      const original = mending?.rewritten.original;
      const seen = all.filter(
        ({ outcome, observation }) => outcome !== "expected" && observation.original === original,
      );
      if (!mending) return [];
      this.#isBlocked(seen);
      const usable = seen.filter(({ observation }) => !observation.obstacle);
      for (const { observation } of usable) mending.add(observation.facts);
      return usable.some(({ outcome }) => outcome === "carried on") ? mending : [];
    });
    return this.#proposalsFor(mendings).filter(({ before, after }) => before !== after);
  }

  /** Writes each file once, and returns the proposals that are now in the files. */
  apply(proposals: readonly Proposal[]): Proposal[] {
    const byFile = groupByKey(proposals.map((proposal) => [proposal.mending.location.file, proposal]));
    return [...byFile].flatMap(([file, inFile]) => {
      const edited = fileWithEdits(file, this.#editsIn(file, inFile));
      const reason: Reason | undefined = edited
        ? this.#project.replace(this.#written.get(file) ?? file, edited)
        : "doubtful";
      if (reason || !edited) {
        for (const { mending } of inFile) this.leftAlone.add(mending.location, { reason: reason as Reason });
        return [];
      }
      this.#written.set(file, edited);
      for (const { mending, edit } of inFile) {
        mending.edit = edit;
        this.#mended.set(keyOfLocation(mending.location), mending);
      }
      return inFile;
    });
  }

  /** Groups the observations of patterns with these texts by their locations in the source. */
  #sightingsOf(
    texts: ReadonlySet<string>,
    { recordings: { origins, checks }, start }: RecordedRun,
  ): Map<string, Sighting[]> {
    const locator = new Locator(this.#project, origins, start);
    const locations = new Map<Origin, Location | Reason>();
    const sightings = checks.flatMap(({ outcome, observations }) =>
      observations.flatMap((observation): [string, Sighting][] => {
        const { origin, obstacle, original } = observation;
        if (!texts.has(origin.text)) return [];
        const location = locations.get(origin) ?? locator.locate(origin);
        locations.set(origin, location);
        if (typeof location !== "string") return [[keyOfLocation(location), { outcome, observation, location }]];
        const position = origin.frames[0]?.mapped;
        if (outcome === "failed" && obstacle) this.leftAlone.add(position, obstacle, original);
        else if (needsEdit({ outcome, observation })) this.leftAlone.add(position, { reason: location }, original);
        return [];
      }),
    );
    return groupByKey(sightings);
  }

  /** Whether a check of the pattern failed in a way that no edit can mend. If so, it is listed as left alone. */
  #isBlocked(seen: readonly Sighting[]): boolean {
    const blocked = seen.find(({ outcome, observation }) => outcome !== "passed" && observation.obstacle);
    const { obstacle, original } = blocked?.observation ?? {};
    if (blocked && obstacle) this.leftAlone.add(blocked.location, obstacle, original);
    return blocked !== undefined;
  }

  #proposalsFor(mendings: readonly Mending[]): Proposal[] {
    const inOrder = mendings.toSorted(
      ({ location: first }, { location: second }) =>
        first.file.path.localeCompare(second.file.path) || first.literal.span.start - second.literal.span.start,
    );
    return inOrder.flatMap((mending) => {
      const { file, literal } = mending.location;
      const edit = mending.workOut();
      if ("reason" in edit) {
        this.leftAlone.add(mending.location, edit, mending.rewritten.original);
        return [];
      }
      const now = this.#written.get(file) ?? file;
      const { span } = now.calls.literals[file.calls.literals.indexOf(literal)] as Literal;
      const label = `${this.#project.nameOf(file.path)}:${now.lineAt(span.start)}`;
      return {
        mending,
        edit,
        label,
        before: now.text,
        after: textWithEdits(file, this.#editsIn(file, [{ mending, edit }])),
      };
    });
  }

  /** The edits that the file has, with these in their place or beside them. */
  #editsIn(file: SourceFile, newer: readonly Pick<Proposal, "mending" | "edit">[]): Map<Literal, Edit> {
    const made = [...this.#mended.values()].filter(({ location }) => location.file === file);
    return new Map([
      ...made.map(({ location, edit }): [Literal, Edit] => [location.literal, edit as Edit]),
      ...newer.map(({ mending, edit }): [Literal, Edit] => [mending.location.literal, edit]),
    ]);
  }
}

/** A check also carries on for a `todo!()` in a nested pattern, and then the outer one needs no edit. */
function needsEdit({ outcome, observation: { facts, original } }: Pick<Sighting, "outcome" | "observation">): boolean {
  return outcome === "carried on" && (facts.some((fact) => partsChangedBy(fact).length > 0) || textHasTodo(original));
}

function textHasTodo(text: PatternText): boolean {
  return allSubpatternsOf(parse(sourceOfText(text))).some(({ kind }) => kind === "todo");
}
