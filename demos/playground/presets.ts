// The scenes in the menu: a start of the playground's own, and the project's examples as they are.

import type { Scene } from 'sessile';

const EXAMPLES = import.meta.glob<Scene>(
  '../../examples/{split,merge,hysteresis,goniometer,electrodes,ceiling,plates,well,mushrooms,fibre,pad,chip,film,drying-pixel,drying-array,dew,electrode-transit,paper-*}.json',
  {
    eager: true,
    import: 'default',
  },
);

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
  ...Object.entries(EXAMPLES).map(([path, scene]) => [path.replace(/^.*\/|\.json$/g, ''), scene] as const),
]);
