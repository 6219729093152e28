// What `Context` needs once a request is sent. It loads on first use, so that patterns alone load no HTTP code.
export { responseOf, settle } from "./checks/check.js";
export { runCleanUp } from "./checks/clean-up.js";
export { poll, waitUntilReady } from "./checks/poll.js";
export { send } from "./exchange/send.js";
