// A task service on Express, with accounts, slow tasks and an event stream. It listens on PORT.
import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import express from "express";

const STEP_MILLISECONDS = 40;

const accounts = new Map();
const app = express().use(express.json(), express.urlencoded());

app.get("/health", (_request, response) => response.json({ accounts: accounts.size }));

app.post("/accounts", ({ body: { email, password } }, response) => {
  if (accounts.has(email)) return response.status(409).json({ error: "the email is taken" });
  accounts.set(email, { email, password, tasks: new Map(), changes: new EventEmitter() });
  return response.status(201).json({ email });
});

// Programs log in for a token.
app.post("/tokens", checkPassword, ({ account }, response) => {
  account.token = randomUUID();
  response.status(201).json({ token: account.token });
});

// Browsers post a form, get a cookie and are sent on.
app.post("/login", checkPassword, ({ account }, response) => {
  account.session = randomUUID();
  response.cookie("session", account.session, { httpOnly: true, secure: true }).redirect(303, "/me");
});

app.use((request, response, next) => {
  const { authorization, cookie } = request.headers;
  request.account = [...accounts.values()].find(
    ({ token, session }) =>
      (token && authorization === `Bearer ${token}`) || (session && cookie === `session=${session}`),
  );
  return request.account ? next() : response.status(401).json({ error: "log in first" });
});

app.get("/me", ({ account }, response) => response.json({ email: account.email, tasks: account.tasks.size }));

app.delete("/me", ({ account }, response) => {
  accounts.delete(account.email);
  response.sendStatus(204);
});

app.post("/tasks", ({ account, body }, response) => {
  const task = { id: randomUUID(), state: "queued" };
  account.tasks.set(task.id, task);
  const become = (change) => account.changes.emit("task", Object.assign(task, change));
  become({});
  setTimeout(become, STEP_MILLISECONDS, { state: "running" });
  setTimeout(become, 2 * STEP_MILLISECONDS, { state: "done", words: body.text.split(" ").length });
  response.status(202).json(task);
});

app.get("/tasks/:id", ({ account, params }, response) => {
  const task = account.tasks.get(params.id);
  return task ? response.json(task) : response.status(404).json({ error: "no such task" });
});

app.delete("/tasks/:id", ({ account, params }, response) => {
  response.sendStatus(account.tasks.delete(params.id) ? 204 : 404);
});

app.get("/events", ({ account }, response) => {
  const send = (task) => response.write(`event: task\ndata: ${JSON.stringify(task)}\n\n`);
  account.changes.on("task", send);
  response.on("close", () => account.changes.off("task", send));
  response.type("text/event-stream").flushHeaders();
});

function checkPassword(request, response, next) {
  request.account = accounts.get(request.body.email);
  const isRight = request.account !== undefined && request.account.password === request.body.password;
  return isRight ? next() : response.status(401).json({ error: "wrong email or password" });
}

app.listen(Number(process.env.PORT), "127.0.0.1");
