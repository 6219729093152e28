/** Pattern text that is not yet broken into lines. */
export type Outline = string | readonly Outline[] | Group;

/** Items between brackets: on one line if they fit, else one to a line. */
export interface Group {
  readonly opening: "{" | "[";
  readonly items: readonly Outline[];
}

const STEP = "  ";

export function printOutline(outline: Outline, width = 80): string {
  const lines = [""];
  const write = (text: string): void => {
    lines[lines.length - 1] += text;
  };
  const visit = (part: Outline, indent: string): void => {
    const used = lines.at(-1)?.length ?? 0;
    const flat = typeof part === "string" ? part : onOneLine(part, width - used - 1);
    if (flat !== undefined) write(flat);
    else if (!isGroup(part)) for (const piece of part) visit(piece, indent);
    else {
      write(part.opening);
      for (const item of part.items) {
        lines.push(indent + STEP);
        visit(item, indent + STEP);
        write(",");
      }
      lines.push(indent + closingOf(part));
    }
  };
  visit(outline, "");
  return lines.join("\n");
}

/** Returns the text on one line, or `undefined` if it is longer than `room`. */
function onOneLine(outline: Outline, room: number): string | undefined {
  if (typeof outline === "string") return outline.length <= room ? outline : undefined;
  const group = isGroup(outline) ? outline : undefined;
  if (group?.items.length === 0) return group.opening + closingOf(group);
  const padding = group?.opening === "{" ? " " : "";
  let text = group ? group.opening + padding : "";
  for (const [index, part] of (group?.items ?? (outline as readonly Outline[])).entries()) {
    if (group && index > 0) text += ", ";
    const piece = text.length <= room ? onOneLine(part, room - text.length) : undefined;
    if (piece === undefined) return undefined;
    text += piece;
  }
  if (group) text += padding + closingOf(group);
  return text.length <= room ? text : undefined;
}

function isGroup(outline: Outline): outline is Group {
  return typeof outline === "object" && "opening" in outline;
}

function closingOf({ opening }: Group): string {
  return opening === "{" ? "}" : "]";
}
