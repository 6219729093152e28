import type { Socket } from "node:net";

type Done = (error?: NodeJS.ErrnoException | null) => void;

/**
 * A server may answer an upload early and hang up. The next write then fails, and Node would destroy the socket with
 * that answer still unread. So such a write is left pending: reading goes on, and ends the socket in its turn.
 */
export function readPastFailedWrites(socket: Socket): Socket {
  const { _write: write, _writev: writeMany } = socket;
  const unlessHungUp =
    (done: Done): Done =>
    (error) => {
      if (error?.code !== "EPIPE" && error?.code !== "ECONNRESET") done(error);
    };
  socket._write = (chunk, encoding, done) => write.call(socket, chunk, encoding, unlessHungUp(done));
  if (writeMany) socket._writev = (chunks, done) => writeMany.call(socket, chunks, unlessHungUp(done));
  return socket;
}
