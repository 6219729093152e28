/** Ends a run early. The message says why, and what to try. */
export class Stop extends Error {
  constructor(
    readonly reason: "down" | "turned away" | "refused" | "throttled" | "interrupted",
    message: string,
  ) {
    super(message);
  }
}
