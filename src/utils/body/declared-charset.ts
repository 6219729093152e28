import { isUtf8 } from "node:buffer";

/** HTML and CSS both require the declaration to lie within this many bytes. */
const SEARCHED_BYTES = 1024;

const XML_DECLARATION = /^\s*<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"']+)["']/;
const CSS_RULE = /^@charset "([^"]+)";/;
const COMMENT_OR_TAG = /<!--.*?(?:-->|$)|<([a-z][^\s/>]*)((?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*)(?:>|$)/gs;
const ATTRIBUTE = /([^\s/=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;

/** The encoding that an XML, HTML or CSS document of this media type declares of itself, if this runtime knows it. */
export function declaredCharset(bytes: Buffer, essence: string): string | undefined {
  const start = bytes.toString("latin1", 0, SEARCHED_BYTES).toLowerCase();
  if (essence === "text/css") return encodingNamed(CSS_RULE.exec(start)?.[1]);
  const inXml = encodingNamed(XML_DECLARATION.exec(start)?.[1]);
  if (essence === "text/html") return metaCharset(start) ?? inXml;
  if (inXml && /[/+]xml(?:-|$)/.test(essence)) return inXml;
  // Text of another type may only be quoting a document, so a declaration counts only where UTF-8 does not fit.
  const declared = inXml ?? (/^\s*</.test(start) ? metaCharset(start) : undefined);
  return declared && !isUtf8(bytes) ? declared : undefined;
}

function metaCharset(html: string): string | undefined {
  for (const [, tag, attributeText = ""] of html.matchAll(COMMENT_OR_TAG)) {
    if (tag !== "meta") continue;
    const attributes = new Map<string | undefined, string | undefined>();
    for (const [, name, doubleQuoted, singleQuoted, bare] of attributeText.matchAll(ATTRIBUTE)) {
      if (!attributes.has(name)) attributes.set(name, doubleQuoted ?? singleQuoted ?? bare?.replace(/\/$/, ""));
    }
    const contentType = attributes.get("http-equiv") === "content-type" ? attributes.get("content") : undefined;
    const label = attributes.get("charset") ?? /charset\s*=\s*["']?([^\s"';]+)/.exec(contentType ?? "")?.[1];
    const encoding = encodingNamed(label);
    if (encoding) return encoding;
  }
  return undefined;
}

function encodingNamed(label: string | undefined): string | undefined {
  if (label === undefined) return undefined;
  try {
    const { encoding } = new TextDecoder(label);
    // The declaration was read one byte to a character, so the document is not in UTF-16, whatever it says.
    return encoding.startsWith("utf-16") ? "utf-8" : encoding;
  } catch {
    return undefined;
  }
}
