const READ_LENGTH = 128 * 1024;
const ENTITIES: Readonly<Record<string, string>> = { amp: "&", gt: ">", lt: "<", nbsp: " ", quot: '"', "#39": "'" };

/** Roughly what a browser would show of an HTML page. Its first screen of source is styles, not the error. */
export function pageText(html: string): string {
  return html
    .slice(0, READ_LENGTH)
    .replace(/<(script|style)\b.*?(?:<\/\1>|$)/gis, "")
    .replace(/<\/?(?:br|div|h\d|li|p|pre|title|tr)\b[^<>]*>/gi, "\n")
    .replace(/<[^<>]*>/g, "")
    .replace(/&(amp|gt|lt|nbsp|quot|#39);/g, (entity, name: string) => ENTITIES[name] ?? entity)
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "")
    .join("\n");
}
