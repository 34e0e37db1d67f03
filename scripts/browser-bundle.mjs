// The library for a page with no bundler: one file that serves alone, and a few beside it that only some scenes ask for.
// Those import what they share from the first, which esbuild cannot arrange.

import { resolve } from 'node:path';
import { build } from 'rolldown';
import { unnamed } from './unnamed.mjs';

/** The modules that stay apart, and the name of each one's file. All else that the library imports late goes into the first. */
const APART = {
  'src/generated/stepper.ts': 'threads',
  'src/scene/height-map/read.ts': 'height-map',
  'src/scene/height-map/table.ts': 'table',
  'src/scene/prisms.ts': 'prisms',
  'src/simulation/deep-png.ts': 'png',
  'src/solve/threshold/resident/site.ts': 'gpu',
  'src/vapour/field.ts': 'vapour',
};
const names = new Map(Object.entries(APART).map(([path, name]) => [resolve(path), name]));

const inlined = {
  name: 'inlined',
  async transform(code, id) {
    if (!id.startsWith(resolve('src'))) return null;
    let text = code;
    for (const [k, [call, source]] of [...code.matchAll(/\bimport\('(\.[^']+)'\)/g)].entries()) {
      if (names.has(resolve((await this.resolve(source, id)).id))) continue;
      text = `import * as late${k} from '${source}';\n${text.replace(call, `Promise.resolve(late${k})`)}`;
    }
    return text;
  },
};

/** css-select gets an adapter of ours, and never uses this one for its own kind of document. */
const withoutDomutils = {
  name: 'without-domutils',
  resolveId: (source) => (source === 'domutils' ? '\0domutils' : null),
  load: (id) => (id === '\0domutils' ? 'export {};' : null),
};

export function bundleForBrowsers() {
  return build({
    input: 'src/index.ts',
    platform: 'browser',
    preserveEntrySignatures: 'allow-extension',
    transform: { target: 'es2022' },
    plugins: [inlined, withoutDomutils, unnamed],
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
