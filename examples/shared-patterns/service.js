// A read-only forum, which stands for the API that you would test.
const ada = { id: "3f2b8c1e-9a4d-4e6f-8b7a-1c2d3e4f5a6b", name: "Ada", role: "admin", joined: "2026-01-05T09:00:00Z" };
const reply = { id: 2, author: ada.id, text: "Thank you.", replies: [] };

const RESOURCES = new Map([
  ["/me", ada],
  ["/comments/1", { id: 1, author: ada.id, text: "Welcome!", replies: [reply] }],
  [
    "/events",
    [
      { type: "user_joined", user: ada },
      { type: "comment_posted", id: 1 },
    ],
  ],
]);

export function forum(request, response) {
  const resource = RESOURCES.get(request.url);
  response.writeHead(resource ? 200 : 404, { "content-type": "application/json" });
  response.end(JSON.stringify(resource ?? { error: "not found" }));
}
