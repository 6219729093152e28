import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer as createTcpServer } from "node:net";
import { buffer } from "node:stream/consumers";
import { Context } from "restest";
import { onTestFinished } from "vitest";

/** A context for an app, closed when the test ends. */
export async function serve(app) {
  const api = await Context.serve(app);
  onTestFinished(() => api.close());
  return api;
}

/** A context for a server that gives every request the same answer. */
export function answering(body, headers = { "content-type": "application/json" }, status = 200) {
  return serve((request, response) => {
    request.resume();
    response.writeHead(status, headers).end(body);
  });
}

/** A handler that answers with the request as it arrived. The body is in Latin-1, so that every byte shows. */
export async function echo(request, response) {
  const body = await buffer(request).catch(() => "");
  const { method, url, headers, httpVersion } = request;
  sendJson(response, { method, url, headers, httpVersion, body: body.toString("latin1") });
}

export function sendJson(response, value, status = 200) {
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(value));
}

/** Makes any server listen until the test ends. Gives its port. */
export async function listen(server, address = { host: "127.0.0.1", port: 0 }) {
  const sockets = new Set();
  server.on("connection", (socket) => sockets.add(socket.on("error", () => {})));
  await once(server.listen(address), "listening");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return server.address().port;
}

/** A context for a server that writes its own bytes. `onRequest` gets the socket whenever some arrive. */
export async function rawServer(onRequest) {
  const server = createTcpServer((socket) => socket.on("data", (chunk) => onRequest(socket, chunk)));
  return new Context(`http://127.0.0.1:${await listen(server)}`);
}

/** A port that was ours a moment ago, and now refuses connections. */
export async function closedPort() {
  const server = createTcpServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Writes `chunk` for as long as the client reads. The result counts the bytes. */
export function flood(response, chunk) {
  const progress = { bytes: 0 };
  const pump = () => {
    do progress.bytes += chunk.length;
    while (response.write(chunk));
  };
  response.on("drain", pump);
  pump();
  return progress;
}

export function certificate(name) {
  return readFileSync(new URL(`../certificates/${name}.pem`, import.meta.url));
}
