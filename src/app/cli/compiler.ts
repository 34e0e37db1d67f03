// Node 20 has no quick optimiser. Its only one spends longer on a small run than the run itself takes, on cores that the
// run needs, and most of that code comes too late. So it is made to wait until a function is three times as hot.
// Nor does the collector wait for helpers that share a core with it.

/** Call it once the modules are loaded: V8 takes no cached code that was made under other flags. */
export function easeCompiler(): void {
  if (!process.versions.v8.startsWith('11.3.') || process.env.SESSILE_MAKE_CODE_CACHE !== undefined) return;
  process.getBuiltinModule('node:v8').setFlagsFromString('--interrupt-budget=200000 --no-parallel-scavenge');
}
