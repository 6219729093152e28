// A flow of create, read and list against a server whose ids and times are random.
import { randomBytes, randomInt, randomUUID } from "node:crypto";
import { Context } from "restest";

/** Setting `state.isBroken` changes the type of one field. */
export async function startNotes() {
  const notes = [];
  const state = { isBroken: false };
  const shown = (note) => (state.isBroken ? { ...note, views: String(note.views) } : note);
  const fetch = async (request) => {
    const id = new URL(request.url).pathname.split("/")[2];
    if (request.method === "GET") {
      return Response.json(
        id ? shown(notes.find((note) => note.id === id)) : { total: notes.length, notes: notes.map(shown) },
      );
    }
    const made = randomUUID();
    const random = { views: randomInt(1e6), slug: randomBytes(6).toString("hex"), at: new Date().toISOString() };
    notes.push({ id: made, ...(await request.json()), number: notes.length + 1, href: `/notes/${made}`, ...random });
    return Response.json(shown(notes.at(-1)), { status: 201 });
  };
  const api = await Context.serve({ fetch });
  return { state, url: (await api.get("notes")).url.replace(/notes$/, ""), close: () => api.close() };
}

/** The body of a test. `shared` is a pattern from another file. */
export function flowFor(title, isTyped = false) {
  return `
  const api${isTyped ? ": Context" : ""} = Context.fromEnv();
  const { id } = await api.post("notes", { title: "${title}" }).expect(201, match\`{ id @ todo!(), .. }\`);
  await api.get(\`notes/\${id}\`).expect(200, match\`todo!()\`);
  await api.get(\`notes/\${id}\`).expect(200, shared);
  await api.get("notes").expect(200, match\`todo!()\`);
  await api.close();
`;
}

export const SHARED = "match`{ title: todo!(), views: todo!(), .. }`";
export const SHARED_MENDED = "match`{ title: String, views: u32, .. }`";

/** The patterns of a mended flow, each on one line. */
export function patternsIn(source) {
  return Array.from(source.matchAll(/match`([^`]*)`/g), ([, text]) =>
    text.replace(/,\s*(?=[}\]])/g, " ").replace(/\s+/g, " "),
  );
}

export function mendedFlow(title) {
  const note = (text) =>
    `{ id: Uuid, title: ${text}, number: u32, href: /^\\/notes\\/[\\da-fA-F-]{36}$/, views: u32, slug: String, at: DateTime }`;
  return ["{ id @ Uuid, .. }", note(`"${title}"`), `{ total: u32, notes: each(${note("String")}) }`];
}
