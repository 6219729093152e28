// HTTP/2 written by hand, for what Node's own server cannot be made to send.
import { createServer } from "node:net";
import { Context } from "restest";
import { listen } from "./servers.js";

const PREFACE_LENGTH = 24;
const TYPE = { data: 0, headers: 1, reset: 3, settings: 4, pushPromise: 5, goaway: 7, continuation: 9 };
const [END_STREAM, ACK, END_HEADERS] = [1, 1, 4];

function uint32(number) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(number);
  return bytes;
}

export function frame(type, flags, id, ...parts) {
  const payload = Buffer.concat(parts);
  return Buffer.concat([uint32(payload.length).subarray(1), Buffer.of(type, flags), uint32(id), payload]);
}

/** Uncompressed fields, each name and value shorter than 127 bytes. */
function headerBlock(fields) {
  const text = (value) => Buffer.concat([Buffer.of(value.length), Buffer.from(value, "latin1")]);
  return Buffer.concat(fields.flatMap(([name, value]) => [Buffer.of(0), text(name), text(String(value))]));
}

/** The frames that a server can send about one stream. */
function framesFor(id) {
  return {
    head: (status, fields = [], isLast = false) =>
      frame(TYPE.headers, END_HEADERS | (isLast ? END_STREAM : 0), id, headerBlock([[":status", status], ...fields])),
    unendedHead: (fields, continuations) =>
      Buffer.concat([
        frame(TYPE.headers, 0, id, headerBlock([[":status", 200]])),
        ...Array(continuations).fill(frame(TYPE.continuation, 0, id, headerBlock(fields))),
      ]),
    data: (bytes, isLast = false) => frame(TYPE.data, isLast ? END_STREAM : 0, id, Buffer.from(bytes)),
    reset: (code) => frame(TYPE.reset, 0, id, uint32(code)),
    goaway: (code, lastId = id) => frame(TYPE.goaway, 0, 0, uint32(lastId), uint32(code)),
    push: (fields) => frame(TYPE.pushPromise, END_HEADERS, id, uint32(id + 1), headerBlock(fields)),
  };
}

/** A context for a server that calls `onRequest(socket, frames, streamId)` for the headers of each request. */
export async function rawHttp2Server(onRequest) {
  const server = createServer({ noDelay: true }, (socket) => {
    let received = Buffer.alloc(0);
    let at = PREFACE_LENGTH;
    socket.write(frame(TYPE.settings, 0, 0));
    socket.on("data", (chunk) => {
      received = Buffer.concat([received, chunk]);
      while (received.length >= at + 9 && received.length >= at + 9 + received.readUIntBE(at, 3)) {
        const [type, flags, id] = [received[at + 3], received[at + 4], received.readUInt32BE(at + 5)];
        const length = received.readUIntBE(at, 3);
        at += 9 + length;
        if (type === TYPE.settings && flags !== ACK) socket.write(frame(TYPE.settings, ACK, 0));
        if (type === TYPE.goaway && received.readUInt32BE(at - length + 4) !== 0) socket.end();
        if (type === TYPE.headers) onRequest(socket, framesFor(id), id);
      }
    });
  });
  return new Context(`http://127.0.0.1:${await listen(server)}`).withConnection({ http2: true });
}
