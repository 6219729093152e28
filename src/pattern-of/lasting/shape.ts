// Tells a value that varies from a shape that does.
import { groupByKey } from "../../utils/values/groups.js";
import { type ArraySample, areMaps, categoryOf, columnsOf, type ObjectSample, type Sample } from "./sample.js";

/**
 * Whether the later samples bring only other values. Another kind of value, a field that comes or goes, and a list that
 * has become empty are other shapes.
 */
export function haveKnownShape(later: readonly Sample[], known: readonly Sample[]): boolean {
  const knownByCategory = groupByKey(known.map((sample) => [categoryOf(sample), sample]));
  const laterByCategory = groupByKey(later.map((sample) => [categoryOf(sample), sample]));
  return [...laterByCategory].every(([category, samples]) => {
    const earlier = knownByCategory.get(category);
    if (!earlier) return false;
    if (category === "array") return haveKnownItems(samples.map(elementsOf), earlier.map(elementsOf));
    return category !== "object" || haveKnownFields(samples as ObjectSample[], earlier as ObjectSample[]);
  });
}

function elementsOf(array: Sample): readonly Sample[] {
  return (array as ArraySample).elements;
}

function valuesOf({ fields }: ObjectSample): Sample[] {
  return fields.map(([, value]) => value);
}

function haveKnownItems(later: readonly (readonly Sample[])[], known: readonly (readonly Sample[])[]): boolean {
  const isEmpty = (items: readonly Sample[]): boolean => items.length === 0;
  if (later.some(isEmpty) && !known.some(isEmpty)) return false;
  // A list that was empty has shown nothing of its elements yet.
  return known.every(isEmpty) || haveKnownShape(later.flat(), known.flat());
}

function haveKnownFields(later: readonly ObjectSample[], known: readonly ObjectSample[]): boolean {
  const [laterColumns, knownColumns] = [columnsOf(later), columnsOf(known)];
  if (areMaps([...known, ...later])) {
    const hadNamedFields = !areMaps(known) && [...knownColumns.keys()].some((key) => /\D/.test(key));
    const hasNamedFields = later.some((one) => !areMaps([one]) && one.fields.some(([key]) => /\D/.test(key)));
    return !hadNamedFields && !hasNamedFields && haveKnownItems(later.map(valuesOf), known.map(valuesOf));
  }
  if (later.some(({ fields }) => fields.length === 0) && known.every(({ fields }) => fields.length > 0)) return false;
  const required = [...knownColumns].filter(([, column]) => column.length === known.length);
  return (
    required.every(([key]) => laterColumns.get(key)?.length === later.length) &&
    [...laterColumns].every(([key, column]) => haveKnownShape(column, knownColumns.get(key) ?? []))
  );
}
