export { matchers, type PatternMatchers } from "./integrations/matchers.js";
