import { after, test } from "node:test";
import { Context, path } from "restest/strict";
import { match } from "./patterns.js";
import { forum } from "./service.js";

const api = await Context.serve(forum);
after(() => api.close());

test("a posted comment can be read, with its whole thread", async () => {
  const { id } = await api.get("events").expect(200, match`[.., Event::CommentPosted { id }]`);
  await api.get(path`comments/${id}`).expect(200, match`Comment { id: ${id}, replies: len(1..), .. }`);
});
