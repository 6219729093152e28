// What `restest update` knows from one run to the next: the edits, the files that have them, and what it leaves alone.
import { groupByKey } from "../../utils/values/groups.js";
import { Blame } from "./blame.js";
import { type Edit, LOOSENINGS } from "./editing/replacement.js";
import { excerptOf, LeftAlone } from "./left-alone.js";
import { keyOfLocation, Mending } from "./mending.js";
import { type Briefing, type Fact, textOfSource } from "./protocol.js";
import type { Run } from "./run-folder.js";
import { hasFailed, isBlocked, needsEdit, type Sighting, type Sightings, sightingsOf } from "./sightings.js";
import type { Literal } from "./source/literals.js";
import { Project } from "./source/project.js";
import { fileWithEdits, textWithEdits } from "./source/rewrite.js";
import type { SourceFile } from "./source/source-file.js";
import { typeArgumentNotes } from "./source/type-argument.js";

interface Change {
  readonly mending: Mending;
  /** There is none where the pattern is put back as it was. */
  readonly edit: Edit | undefined;
}

export interface Proposal extends Change {
  /** The file's name and the pattern's line. */
  readonly label: string;
  /** The text of the file without this change and with it. */
  readonly before: string;
  readonly after: string;
  /** What the reader of the diff must not miss. */
  readonly notes: readonly string[];
}

export class Update {
  readonly project = new Project();
  readonly blame = new Blame();
  readonly leftAlone = new LeftAlone(this.project);
  /** The patterns that have been rewritten, by their locations. */
  readonly #mended = new Map<string, Mending>();
  /** For each file as it first was, what the command last made of it. */
  readonly #written = new Map<SourceFile, SourceFile>();

  /** For a run after the edits. These have moved the lines, by which the failing checks were known. */
  get briefing(): Briefing {
    const all = Array.from(this.#mended.values(), ({ rewritten }) => rewritten);
    const distinct = new Map(all.map((rewritten) => [JSON.stringify(rewritten), rewritten]));
    return { ...this.blame.briefing, failingChecks: [], rewritten: [...distinct.values()] };
  }

  /** The edits that the runs of the survey call for, in the order of the files. */
  propose(runs: readonly Run[]): Proposal[] {
    this.#noteRefusals(runs.at(-1) as Run);
    const failing = runs.flatMap(({ recordings }) => recordings.checks).filter(({ failure }) => failure);
    const texts = new Set(failing.flatMap(({ observations }) => observations.map(({ origin }) => origin.text)));
    const changes = sightingsOf(texts, runs, this).flatMap((sightings) => this.#firstChange(sightings, runs) ?? []);
    return this.#proposalsFor(changes);
  }

  /** What a run after the edits calls for: a type where a value differs, and the old pattern where more does. */
  revise(run: Run): Proposal[] {
    this.#noteRefusals(run);
    const rewrittenTexts = Array.from(this.#mended.values(), ({ rewritten }) => rewritten.text);
    const texts = new Set([...rewrittenTexts, ...this.leftAlone.textsWithHoles]);
    const changes = sightingsOf(texts, [run], this).flatMap((sightings) => this.#laterChange(sightings) ?? []);
    return this.#proposalsFor(changes).filter(({ before, after }) => before !== after);
  }

  /** Writes each file once, and returns the proposals that are now in the files. */
  apply(proposals: readonly Proposal[]): Proposal[] {
    const byFile = groupByKey(proposals.map((proposal) => [proposal.mending.location.file, proposal]));
    return [...byFile].flatMap(([file, inFile]) => {
      const edited = fileWithEdits(file, this.#editsIn(file, inFile));
      const kind = edited ? this.project.replace(this.#written.get(file) ?? file, edited) : "doubtful";
      if (kind) {
        for (const { mending } of inFile) this.leftAlone.add(mending.location, { kind });
        return [];
      }
      this.#written.set(file, edited as SourceFile);
      for (const { mending, edit } of inFile) {
        mending.edit = edit;
        if (edit) this.#mended.set(keyOfLocation(mending.location), mending);
        else this.#mended.delete(keyOfLocation(mending.location));
      }
      return inFile;
    });
  }

  #noteRefusals(run: Run): void {
    this.leftAlone.setRefusals(run.recordings.refusals.filter((refusal) => this.blame.hasFailedOf(refusal, run)));
  }

  #firstChange({ location, all }: Sightings, runs: readonly Run[]): Change | undefined {
    const original = textOfSource(location.literal.source);
    const obstacle = all.find(isBlocked)?.observation.obstacle;
    const failed = all.filter(needsEdit);
    if (obstacle || failed.length === 0) {
      const isExpected = !all.some(hasFailed) && all.some(({ counts }) => !counts);
      if (obstacle || isExpected) this.leftAlone.add(location, obstacle ?? { kind: "expected" }, original);
      return undefined;
    }

    const byRun = runs.map((run) => all.filter((one) => one.run === run)).filter((inRun) => inRun.length > 0);
    // The last run in which the pattern failed has shown it the most values.
    const fullest = byRun.findLast((inRun) => inRun.some(needsEdit)) as Sighting[];
    const others = byRun.filter((inRun) => inRun !== fullest).map(factsOf);
    const { origin } = (failed[0] as Sighting).observation;
    const mending = new Mending(location, origin, factsOf(fullest));
    const isFlaky = failed.some(({ check }) => this.blame.flakyChecks.has(check.failure?.check ?? ""));
    if ("kind" in mending.workOut()) return this.#changeOf(mending);
    if (isFlaky) return this.#giveUp(mending);
    if (others.every((facts) => mending.add(facts))) return this.#changeOf(mending);

    // A list may have been empty in the first run and not since.
    const [first = [], ...later] = byRun.map(factsOf);
    const inOrderOfTime = new Mending(location, origin, first);
    return later.every((facts) => inOrderOfTime.add(facts)) ? this.#changeOf(inOrderOfTime) : this.#giveUp(mending);
  }

  #laterChange({ location, all }: Sightings): Change | undefined {
    const key = keyOfLocation(location);
    if (all.every(({ check }) => check.outcome === "passed")) this.leftAlone.clearHoleAt(key);
    const mending = this.#mended.get(key);
    const seen = all.filter(({ observation }) => observation.original === mending?.rewritten.original);
    if (!mending || !seen.some(hasFailed)) return undefined;
    return seen.some(isBlocked) || !mending.add(factsOf(seen)) ? this.#giveUp(mending) : this.#changeOf(mending);
  }

  #changeOf(mending: Mending): Change {
    const edit = mending.workOut();
    if (!("kind" in edit)) return { mending, edit };
    this.leftAlone.add(mending.location, edit, mending.rewritten.original);
    return { mending, edit: undefined };
  }

  #giveUp(mending: Mending): Change {
    this.leftAlone.add(mending.location, { kind: "unstable" });
    return { mending, edit: undefined };
  }

  #proposalsFor(changes: readonly Change[]): Proposal[] {
    const byPlace = ({ mending: { location: first } }: Change, { mending: { location: second } }: Change): number =>
      first.file.path.localeCompare(second.file.path) || first.literal.span.start - second.literal.span.start;
    const real = changes.filter(({ mending, edit }) => edit ?? mending.edit);
    return real.toSorted(byPlace).map((change) => {
      const { file, literal } = change.mending.location;
      const now = this.#written.get(file) ?? file;
      const { span } = now.calls.literals[file.calls.literals.indexOf(literal)] as Literal;
      return {
        ...change,
        label: `${this.project.nameOf(file.path)}:${now.lineAt(span.start)}`,
        before: now.text,
        after: textWithEdits(file, this.#editsIn(file, [change])),
        notes: notesOn(change),
      };
    });
  }

  /** The edits that the file has, after these changes. */
  #editsIn(file: SourceFile, changes: readonly Change[]): Map<Literal, Edit> {
    const made = [...this.#mended.values()].filter(({ location }) => location.file === file);
    const edits = new Map(made.map(({ location, edit }) => [location.literal, edit as Edit]));
    for (const { mending, edit } of changes) {
      if (edit) edits.set(mending.location.literal, edit);
      else edits.delete(mending.location.literal);
    }
    return edits;
  }
}

function factsOf(sightings: readonly Sighting[]): Fact[] {
  return sightings.flatMap(({ counts, observation }) => (counts ? observation.facts : []));
}

function notesOn({ mending: { location, edit: earlier }, edit }: Change): string[] {
  if (!edit) return ["Put back, because the pattern is unstable."];
  const loosenings = edit.loosenings.map(({ kind, span }) => `\`${excerptOf(location, span)}\` ${LOOSENINGS[kind]}`);
  const wider = earlier ? ["what differs between runs becomes a type"] : loosenings;
  return [...wider.map((how) => `Accepts more than before: ${how}.`), ...typeArgumentNotes(location.literal, edit)];
}
