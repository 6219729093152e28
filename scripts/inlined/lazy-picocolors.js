// picocolors reads `process.stdout` as it loads, which opens that stream and loads node:net. The build points our
// imports at this file, so that it loads only when a message is coloured.
export default { createColors: (enabled) => require("picocolors/picocolors.js").createColors(enabled) };
