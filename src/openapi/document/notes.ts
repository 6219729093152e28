// Why a value in a YAML document is a string, where its author may have meant an object. Only errors show it.
const notes = new WeakMap<object, Map<string, string>>();

export function addNote(container: object, key: string, note: string): void {
  notes.set(container, (notes.get(container) ?? new Map()).set(key, note));
}

export function noteOn(container: unknown, key: string): string | undefined {
  return notes.get(container as object)?.get(key);
}
