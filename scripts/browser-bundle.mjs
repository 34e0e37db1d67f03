// The library for a page with no bundler: one file that serves alone, and a few beside it that only some scenes ask for.
// Those import what they share from the first, which esbuild cannot arrange.

import { resolve } from 'node:path';
import { build } from 'rolldown';
import { packedKernels } from './packed-kernels.mjs';

/** The modules that stay apart, and the name of each one's file. All else that the library imports late goes into the first. */
const APART = {
  'src/compute/threads/team.ts': 'team',
  'src/generated/stepper.ts': 'threads',
  'src/scene/bath.ts': 'bath',
  'src/scene/clock.ts': 'clock-keys',
  'src/scene/free.ts': 'free',
  'src/scene/height-map/read.ts': 'height-map',
  'src/scene/height-map/table.ts': 'table',
  'src/scene/prisms.ts': 'prisms',
  'src/scene/ways.ts': 'ways',
  'src/simulation/ahead/lookahead.ts': 'lookahead',
  'src/simulation/clock/course.ts': 'clock',
  'src/simulation/deep-png.ts': 'png',
  'src/simulation/landing.ts': 'landing',
  'src/simulation/runaway.ts': 'runaway',
  'src/solid/wall-in-cell.ts': 'cell',
  'src/solve/fed-course.ts': 'feed',
  'src/solve/free/balance.ts': 'balance',
  'src/solve/free/reaction.ts': 'reaction',
  'src/solve/start/bath.ts': 'bath-start',
  'src/solve/start/cut-ball.ts': 'cut-ball',
  'src/solve/threshold/resident/site.ts': 'gpu',
  'src/solve/topology/at-mirrors.ts': 'mirrors',
  'src/solve/topology/whole-bath.ts': 'whole-bath',
  'src/vapour/field.ts': 'vapour',
};
const names = new Map(Object.entries(APART).map(([path, name]) => [resolve(path), name]));

const LATE_IMPORT = /(?<!typeof )\bimport\('(\.[^']+)'\)/g;
const inlined = {
  name: 'inlined',
  async transform(code, id) {
    if (!id.startsWith(resolve('src'))) return null;
    const inside = [];
    for (const [, source] of code.matchAll(LATE_IMPORT))
      if (!names.has(resolve((await this.resolve(source, id)).id))) inside.push(source);
    const late = (source) => `late${inside.indexOf(source)}`;
    return [
      ...[...new Set(inside)].map((source) => `import * as ${late(source)} from '${source}';`),
      code.replace(LATE_IMPORT, (call, source) =>
        inside.includes(source) ? `Promise.resolve(${late(source)})` : call,
      ),
    ].join('\n');
  },
};

const CSS_NODES = 'Atrule Block CDC CDO Comment Declaration DeclarationList Raw Rule StyleSheet'.split(' ');
/** What stands in for the parts of packages that we never call, and that tree shaking cannot tell of. */
const LEAN = {
  // Style sheets are parsed down to their declarations, and the rest stays text. Faults are passed over, as CSS asks.
  'css-tree/lib/syntax/node/index-parse.js': CSS_NODES.map((n) => `export { parse as ${n} } from './${n}.js';`).join(
    '',
  ),
  'css-tree/lib/syntax/atrule/index.js': "import media from './media.js'; export default { media };",
  'css-tree/lib/syntax/scope/index.js': 'export {};',
  'css-tree/lib/syntax/pseudo/index.js': 'export default {};',
  'css-tree/lib/parser/SyntaxError.js': 'export const { SyntaxError } = globalThis;',
  // css-select gets an adapter of ours.
  'domutils/dist/index.js': 'export {};',
  // svgpath only parses. We transform paths and draw arcs ourselves.
  'svgpath/lib/a2c.js': '',
  'svgpath/lib/ellipse.js': '',
  'svgpath/lib/matrix.js': '',
  'svgpath/lib/transform_parse.js': '',
};
const lean = {
  name: 'lean',
  load: (path) => LEAN[path.replaceAll('\\', '/').split('/node_modules/').at(-1)] ?? null,
};

export function bundleForBrowsers() {
  return build({
    input: 'src/index.ts',
    platform: 'browser',
    preserveEntrySignatures: 'allow-extension',
    transform: { target: 'es2022' },
    treeshake: { moduleSideEffects: (id) => !id.includes('robust-predicates') },
    optimization: { inlineConst: { mode: 'all', pass: 2 } },
    plugins: [inlined, lean, packedKernels],
    output: {
      dir: 'dist',
      entryFileNames: 'sessile.browser.js',
      chunkFileNames: ({ facadeModuleId, name }) =>
        `sessile.${names.get(facadeModuleId && resolve(facadeModuleId)) ?? name}.js`,
      minify: true,
      comments: { legal: true, annotation: false, jsdoc: false },
    },
  });
}
