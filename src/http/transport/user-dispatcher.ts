import type { Socket } from "node:net";
import type { Dispatcher } from "../model/connection-options.js";
import { flattenHeaders, type ParsedHeaders } from "./head.js";
import type { DispatchOptions, Handler, RawHeaders } from "./undici.js";

interface Controller {
  abort(reason: Error): void;
  pause(): void;
  resume(): void;
}

/**
 * Sends through the user's own undici, whose version is unknown. So the handler has the callbacks of both version 6
 * (`onConnect`…) and version 7 (`onRequestStart`…).
 */
export function dispatchThrough(dispatcher: Dispatcher, options: DispatchOptions, handler: Handler): void {
  // Trailers come as a list, as an object or not at all, depending on the version and the kind of dispatcher.
  const onComplete = (trailers?: RawHeaders | ParsedHeaders | null): void =>
    handler.onComplete(Array.isArray(trailers) ? trailers : flattenHeaders((trailers ?? {}) as ParsedHeaders));
  const bothStyles = {
    onConnect: handler.onConnect.bind(handler),
    onHeaders: handler.onHeaders.bind(handler),
    onData: handler.onData.bind(handler),
    onComplete,
    onUpgrade: handler.onUpgrade.bind(handler),
    onError: handler.onError.bind(handler),

    onRequestStart: (controller: Controller) => handler.onConnect((reason) => controller.abort(reason)),
    onResponseStart(controller: Controller, status: number, headers: ParsedHeaders) {
      handler.onHeaders(status, flattenHeaders(headers), () => controller.resume());
    },
    onResponseData(controller: Controller, chunk: Buffer) {
      if (!handler.onData(chunk)) controller.pause();
    },
    onResponseEnd: (_controller: Controller, trailers?: ParsedHeaders) => onComplete(trailers),
    onRequestUpgrade(_controller: Controller, status: number, headers: ParsedHeaders, socket: Socket) {
      handler.onUpgrade(status, flattenHeaders(headers), socket);
    },
    onResponseError: (_controller: Controller, error: Error) => handler.onError(error),
  };
  try {
    dispatcher.dispatch({ ...options, headersTimeout: 0, bodyTimeout: 0 } as never, bothStyles as never);
  } catch (error) {
    handler.onError(error as Error);
  }
}
