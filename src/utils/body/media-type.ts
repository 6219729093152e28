export interface MediaType {
  /** In lower case and without parameters; empty where the response has no `content-type`. */
  readonly essence: string;
  readonly charset: string | undefined;
  readonly family: "json" | "json-lines" | "text" | "binary" | "unlabelled";
}

export const EVENT_STREAM = "text/event-stream";

const JSON_TYPE = /[/+]json$|^application\/x-amz-json-[\d.]+$/;
const JSON_LINES_TYPE = /[/+](?:x-)?(?:ndjson|jsonl|json-?lines)$/;
const TEXT_TYPE = /^text\/|[/+](?:x-)?(?:xml|yaml|toml|javascript|ecmascript|graphql|sql|jwt|www-form-urlencoded)$/;
const CHARSET = /;\s*charset\s*=\s*"?([^";\s]+)/;

/** Nearly every response of an API has the same type as the one before it. */
let latest: { readonly contentType: string; readonly parsed: MediaType } | undefined;

export function parseMediaType(contentType = ""): MediaType {
  if (latest?.contentType !== contentType) latest = { contentType, parsed: parse(contentType) };
  return latest.parsed;
}

function parse(contentType: string): MediaType {
  const lowered = contentType.toLowerCase();
  // A proxy may have joined repeated headers with commas.
  const essence = (lowered.split(/[;,]/, 1)[0] as string).trim();
  // The standard of server-sent events allows no other encoding, whatever the header says.
  const charset = essence === EVENT_STREAM ? "utf-8" : CHARSET.exec(lowered)?.[1]?.replace(/,$/, "");
  return { essence, charset, family: familyOf(essence, charset) };
}

function familyOf(essence: string, charset: string | undefined): MediaType["family"] {
  if (essence === "") return "unlabelled";
  if (JSON_TYPE.test(essence)) return "json";
  if (JSON_LINES_TYPE.test(essence)) return "json-lines";
  if (TEXT_TYPE.test(essence)) return "text";
  // A charset suggests text, but some frameworks add one to every type, even to images.
  const isMedia = /^(?:image|audio|video|font)\/|\/(?:octet-stream|pdf|zip|gzip)$/.test(essence);
  return charset === undefined || charset === "binary" || isMedia ? "binary" : "text";
}
