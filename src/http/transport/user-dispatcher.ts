import type { Socket } from "node:net";
import type { Dispatcher } from "../model/connection-options.js";
import type { DispatchOptions, Handler } from "./undici.js";

interface Controller {
  abort(reason: Error): void;
  pause(): void;
  resume(): void;
}

type ParsedHeaders = Readonly<Record<string, string | string[] | undefined>>;

/**
 * Sends through the user's own undici, whose version is unknown. So the handler has the callbacks of both version 6
 * (`onConnect`…) and version 7 (`onRequestStart`…).
 */
export function dispatchThrough(dispatcher: Dispatcher, options: DispatchOptions, handler: Handler): void {
  const bothStyles = {
    onConnect: handler.onConnect.bind(handler),
    onHeaders: handler.onHeaders.bind(handler),
    onData: handler.onData.bind(handler),
    onComplete: handler.onComplete.bind(handler),
    onUpgrade: handler.onUpgrade.bind(handler),
    onError: handler.onError.bind(handler),

    onRequestStart: (controller: Controller) => handler.onConnect((reason) => controller.abort(reason)),
    onResponseStart(controller: Controller, status: number, headers: ParsedHeaders) {
      handler.onHeaders(status, flatten(headers), () => controller.resume());
    },
    onResponseData(controller: Controller, chunk: Buffer) {
      if (!handler.onData(chunk)) controller.pause();
    },
    onResponseEnd: () => handler.onComplete(),
    onRequestUpgrade(_controller: Controller, status: number, headers: ParsedHeaders, socket: Socket) {
      handler.onUpgrade(status, flatten(headers), socket);
    },
    onResponseError: (_controller: Controller, error: Error) => handler.onError(error),
  };
  try {
    dispatcher.dispatch({ ...options, headersTimeout: 0, bodyTimeout: 0 } as never, bothStyles as never);
  } catch (error) {
    handler.onError(error as Error);
  }
}

function flatten(headers: ParsedHeaders): string[] {
  return Object.entries(headers).flatMap(([name, values = []]) => [values].flat().flatMap((value) => [name, value]));
}
