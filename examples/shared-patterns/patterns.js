// The vocabulary of one API, declared once for every test file and for the REPL:
//   npx restest repl --import examples/shared-patterns/patterns.js
import { patterns, variants } from "restest/strict";
import { z } from "zod";

export const Role = Object.freeze({ Admin: "admin", Reader: "reader" });

export const match = patterns({
  // A schema. Under `User { … }`, `joined` is the Date that it yields.
  User: z.object({
    id: z.uuid(),
    name: z.string(),
    role: z.enum(Role),
    joined: z.iso.datetime().transform((text) => new Date(text)),
  }),
  // Constants: `Role::Admin` is one of them, and `Role` is any.
  Role,
  // Pattern text, which may refer to itself.
  Comment: "{ id: u64, author: Uuid, text: String, replies: Vec<Comment> }",
  // An enum as serde writes it: `Event::CommentPosted { id }` is {"type": "comment_posted", "id": …}.
  Event: variants({ tag: "type", renameAll: "snake_case" }),
});
