#!/usr/bin/env node
// Starts the `sessile` command, which is built into one script, from code that V8 compiled earlier.
// It is built as CommonJS, which spares Node the start of its loader of ES modules.

const fs: typeof import('node:fs') = require('node:fs');
const vm: typeof import('node:vm') = require('node:vm');
const modules: typeof import('node:module') & { enableCompileCache?(): void } = require('node:module');

const filename = `${__dirname}/command/sessile.cjs`;
/** The build leaves one for the Node that ran it. V8 passes over one that was made under other flags. */
const cacheFile = `${filename}.${process.version}-${process.platform}-${process.arch}.cache`;
/** Set by the build, for typical runs: each adds the functions that it calls to the cache. */
const making = process.env.SESSILE_MAKE_CODE_CACHE !== undefined;

const isCached = fs.existsSync(cacheFile);

if (making || isCached) {
  const source = `(function (require, __filename) {${fs.readFileSync(filename, 'latin1')}\n})`;
  const script = new vm.Script(source, { filename, cachedData: isCached ? fs.readFileSync(cacheFile) : undefined });
  if (making) process.on('exit', () => fs.writeFileSync(cacheFile, script.createCachedData()));
  script.runInThisContext()(modules.createRequire(filename), filename);
} else {
  modules.enableCompileCache?.();
  require(filename);
}
