#!/usr/bin/env node
import cli from "../dist/cli.js";

// The build is CommonJS, where `import()` becomes `require`, so the real one is handed in from here.
await cli.main(process.argv.slice(2), (url) => import(url));
