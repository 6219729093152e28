// `restest/explore`: finds a service's faults from its OpenAPI document.
export { explore } from "./explore/explore.js";
export type { ExploreOptions } from "./explore/options.js";
export { ExploreError, type ExploreResult, type Finding, type Note } from "./explore/result.js";
