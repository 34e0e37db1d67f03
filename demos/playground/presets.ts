// The scenes in the menu: a few of the playground's own, and every scene in examples/ as it is.

import type { Scene } from 'sessile';
import { sceneFiles } from '../../src/scene/files.js';
import { suggestion } from '../../src/scene/spelling.js';
import { readScene } from './scene-files.js';

const FOLDER = '../../examples/';
const DOCUMENTS = import.meta.glob<object>('../../examples/**/*.json', { eager: true, import: 'default' });
/** The addresses of the files that those may name. */
const FILES = import.meta.glob<string>(['../../examples/**/*', '!**/*.{json,yaml,sh,py,md}'], {
  eager: true,
  import: 'default',
  query: '?url',
});

const PLAIN: Scene = { name: 'A plain wall to paint on', substrate: { angle: 35 }, drops: [{ radius: 1, angle: 35 }] };

const STAR: Scene = {
  name: 'A drop pinned on a star',
  substrate: {
    angle: 125,
    patches: [0, 60, 120].map((rotation) => ({ shape: 'ellipse', semiAxes: [1.5, 0.36], rotation, angle: 35 })),
  },
  drops: [{ radius: 1 }],
};

const SLOPE: Scene = {
  name: 'A drop to tilt, held by hysteresis',
  substrate: { angle: { advancing: 105, receding: 70 } },
  drops: [{ radius: 1 }],
  gravity: { capillaryLength: 1.1, tilt: 25 },
};

/** By the name that a link such as #split uses. The first opens with the page. */
export const PRESETS: ReadonlyMap<string, Scene> = new Map([
  ['star', STAR],
  ['plain', PLAIN],
  ['slope', SLOPE],
  ...Object.entries(DOCUMENTS).flatMap(([path, document]) =>
    'drops' in document ? [[path.slice(FOLDER.length, -'.json'.length), document as Scene] as const] : [],
  ),
]);

/** A scene is of the last kind that fits it. */
const KINDS: [title: string, fits: (scene: Scene, name: string) => unknown][] = [
  ['Patterns', () => true],
  ['Hysteresis and gravity', ({ ramp, gravity }) => ramp ?? gravity],
  ['Shaped solids and plates', ({ solids, cover }) => solids ?? cover],
  ['Layouts and measured walls', (scene) => sceneFiles(scene).length > 0],
  [
    'Pressures, baths and cells',
    ({ pressure, cell, drops, stages }) =>
      pressure !== undefined ||
      cell ||
      drops.some(({ shape }) => shape === 'bath') ||
      stages?.some((stage) => 'pressure' in stage),
  ],
  [
    'Solids that move',
    ({ solids, cover, stages, limit }) =>
      cover?.load !== undefined ||
      limit?.vary === 'offset' ||
      solids?.some(({ free }) => free) ||
      stages?.some(({ poses }) => poses),
  ],
  ['Electrodes', ({ substrate, cover }) => substrate?.dielectric ?? cover?.dielectric],
  ['Vapour and clocks', ({ vapour, contactLine }) => vapour ?? contactLine],
  ['The paper’s examples', (_, name) => name.startsWith('paper-')],
];

export function presetGroups(): HTMLOptGroupElement[] {
  const groups = KINDS.map(([label]) => Object.assign(document.createElement('optgroup'), { label }));
  for (const [name, scene] of PRESETS)
    groups[KINDS.findLastIndex(([, fits]) => fits(scene, name))].append(new Option(scene.name ?? name, name));
  return groups.filter((group) => group.children.length > 0);
}

/** With the files that it names inside it. */
export async function presetScene(name: string): Promise<Scene> {
  const scene = PRESETS.get(name);
  if (!scene) {
    const advice = suggestion(name, [...PRESETS.keys()]).replace(/^Choose.*/, 'The menu has them all.');
    throw new Error(`There is no example at the address #${name}. ${advice}`);
  }
  const files = sceneFiles(scene).map(async (path) => {
    const response = await fetch(FILES[FOLDER + name.replace(/[^/]*$/, '') + path]);
    if (!response.ok) throw new Error(`${name}: its file ${path} did not load. Reload the page.`);
    return new File([await response.blob()], path.replace(/^.*\//, ''));
  });
  return readScene(new File([JSON.stringify(scene)], `${name}.json`), await Promise.all(files));
}
