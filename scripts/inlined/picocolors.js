import { editing } from "./editing.js";

// It guesses at colour as it loads, and reading `process.stdout` loads node:net. We never use its guess.
export const inlinePicocolors = editing("picocolors", { "picocolors.js": [["p.stdout", "null"]] });
