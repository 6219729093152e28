// Works out which schema each tag of a `discriminator` selects.
import { once } from "../../../utils/lazy/once.js";
import type { Document } from "../../document/document.js";
import type { Place } from "../../document/place.js";
import { nameAt } from "../../names.js";
import {
  aliasesOf,
  type Case,
  CHOICES,
  conjunctsOf,
  reachable,
  type Schema,
  type Selection,
  tagsOf,
} from "../schema.js";
import { FamilyTree } from "./family-tree.js";
import { type Claim, narrowest, TagTable } from "./tag-table.js";

/** The extensions by which a Swagger 2.0 schema states its own tag. */
const TAG_EXTENSIONS = ["x-discriminator-value", "x-ms-discriminator-value"];

/** A schema with a discriminator, and the other schemas that this leads to. They may not be filled in yet. */
export interface Discriminated {
  readonly parent: Schema;
  readonly key: string;
  readonly keyword: Selection["keyword"];
  readonly mapped: ReadonlyMap<string, Schema>;
  readonly heirs: readonly Schema[];
  readonly fallback: Schema | undefined;
}

export class Discriminators {
  readonly #document: Document;
  readonly #tree = once(() => new FamilyTree(this.#document));

  constructor(document: Document) {
    this.#document = document;
  }

  link(parent: Schema, key: string, schemaAt: (place: Place) => Schema): Discriminated {
    const place = parent.place.at("discriminator");
    const keyword = CHOICES.find((choice) => parent[choice]);
    const targetOf = (entry: Place): Schema | undefined =>
      typeof entry.value === "string" ? schemaAt(this.#mappedBy(entry)) : undefined;
    const mapped = new Map<string, Schema>();
    for (const entry of place.at("mapping").children()) {
      const target = targetOf(entry);
      if (target) mapped.set(entry.key, target);
    }
    const heirs = keyword ? [] : this.#tree().heirsOf(parent.place).map(schemaAt);
    return { parent, key, keyword, mapped, heirs, fallback: targetOf(place.at("defaultMapping")) };
  }

  /** Sets the `selection` of each parent and of its heirs. All schemas have to be filled in. */
  select(all: readonly Discriminated[]): void {
    for (const discriminated of all) discriminated.parent.selection = this.#selectionOf(discriminated);
    // An ancestor has the last word, since a child often repeats its discriminator without the mapping.
    const depthOf = ({ parent }: Discriminated): number => conjunctsOf(parent).length;
    for (const discriminated of all.toSorted((first, second) => depthOf(first) - depthOf(second)))
      passToHeirs(discriminated);
  }

  /** A mapping has a schema's name or a reference. */
  #mappedBy(entry: Place): Place {
    const text = String(entry.value);
    const named = /[#/]/.test(text) ? undefined : this.#tree().section.at(text);
    if (named?.value !== undefined) return named;
    if (named && !text.includes(".")) throw entry.error(`The \`discriminator\` names \`${text}\`, which is no schema`);
    return this.#document.follow(entry);
  }

  #selectionOf(discriminated: Discriminated): Selection | undefined {
    const { parent, key, keyword, mapped, heirs, fallback } = discriminated;
    const members = keyword ? (parent[keyword] ?? []) : [parent, ...heirs];
    const tags = new TagTable(key);
    for (const [tag, target] of mapped) tags.claim([[tag, memberFor(target, members)]]);
    const candidates = members.filter(takesObjects);
    const unmapped = candidates.filter((member) => !tags.has(member));
    for (const member of unmapped) tags.claim(this.#namesOf(member, key).map((name) => [name, member]));
    const listed = candidates.flatMap((member) =>
      this.#listedBy(member, discriminated).map((tag): Claim => [tag, member]),
    );
    tags.claim(keyword ? listed : narrowest(listed));

    const { cases } = tags;
    // A discriminator that names no tag and leads to no other schema has nothing to select.
    if (!fallback && mapped.size === 0 && cases.every(({ schema }) => schema === parent)) return undefined;
    const untagged = keyword ? candidates.filter((member) => !tags.has(member)) : [];
    return { key, keyword, cases, untagged, fallback };
  }

  /** The names that stand for a schema, as far as its own list of tags allows them. */
  #namesOf(member: Schema, key: string): string[] {
    const places = aliasesOf(member).map(({ place }) => place);
    const namesAt = (place: Place): readonly string[] => {
      const stated = TAG_EXTENSIONS.map((extension) => place.get(extension)).find((tag) => tag !== undefined);
      if (stated !== undefined) return [String(stated)];
      const names = this.#tree().namesOf(place);
      return names.length === 0 && place.parent && nameAt(place) ? [place.key] : names;
    };
    const names = places.map(namesAt).find(({ length }) => length > 0) ?? [];
    const allowed = tagsOf(member, key).map(String);
    return names.filter((name) => allowed.length === 0 || allowed.includes(name));
  }

  /** The values that a schema lists for the key, and if it is a choice itself, the tags of its alternatives. */
  #listedBy(member: Schema, { key, parent }: Discriminated): string[] {
    const ownParts = (schema: Schema): Schema[] => aliasesOf(schema).filter((part) => part !== parent);
    const nested = reachable([member], (schema) =>
      ownParts(schema).flatMap(({ oneOf, anyOf }) => oneOf ?? anyOf ?? []),
    );
    const mappedInside = nested
      .flatMap(ownParts)
      .flatMap(({ discriminator, oneOf, anyOf }) =>
        discriminator?.key === key && (oneOf ?? anyOf) ? [...discriminator.mapping.keys()] : [],
      );
    const names = nested.slice(1).flatMap((schema) => this.#namesOf(schema, key));
    return [...nested.flatMap((schema) => tagsOf(schema, key).map(String)), ...mappedInside, ...names];
  }
}

/** The member that is the target of a mapping, or that adds to it in place. Otherwise the target stands for itself. */
function memberFor(target: Schema, members: readonly Schema[]): Schema {
  const definition = aliasesOf(target).find((schema) => members.includes(schema)) ?? target;
  const refersToIt = ({ allOf = [], place }: Schema): boolean =>
    !nameAt(place) && allOf.some((part) => part === target || (part.allOf?.includes(target) && !nameAt(part.place)));
  const found = members.filter(refersToIt);
  return found.length === 1 ? (found[0] as Schema) : definition;
}

function takesObjects(schema: Schema): boolean {
  return conjunctsOf(schema).every(({ types }) => !types || types.includes("object"));
}

/**
 * A child that is used by itself takes its own tags and those of its heirs, and not its siblings'. One that a mapping
 * leaves out may only be a wrapper that adds fields to any child, so it is left to its parent's selection.
 */
function passToHeirs({ parent, mapped }: Discriminated): void {
  const { selection } = parent;
  if (!selection) return;
  const targets = new Set([...mapped.values()].flatMap(aliasesOf));
  const lineages = selection.cases.map(({ schema }) => conjunctsOf(schema));
  for (const [index, { schema }] of selection.cases.entries()) {
    const heir = aliasesOf(schema).find(({ place }) => nameAt(place)) ?? schema;
    const isChild = heir !== parent && lineages[index]?.includes(parent) && (mapped.size === 0 || targets.has(heir));
    const hasOwn = heir.selection && (heir.selection.keyword || heir.selection.key !== selection.key);
    if (!isChild || hasOwn) continue;
    const inherited = selection.cases.filter((_, other) => lineages[other]?.includes(heir));
    const cases = inherited.map((one) => (one.schema === schema ? { ...one, schema: heir } : one));
    const isNew = (own: Case): boolean => !cases.some((one) => one.schema === own.schema);
    const added = heir.selection?.cases.filter(isNew) ?? [];
    heir.selection = { key: selection.key, cases: [...cases, ...added], untagged: [] };
    heir.subschemas.push(...cases.map((one) => one.schema).filter((other) => other !== heir));
  }
}
