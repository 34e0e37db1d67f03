// Seeded dense patterns at two tolerances. All must converge, few be uncertain, and the others agree.

import { parseArgs } from 'node:util';
import { sizeOf } from '../src/mesh/integrals.js';
import { denseScene, lineDistance } from './dense/scenes.js';
import { atLeast, atMost } from './harness/bars.js';
import { solve } from './harness/solve.js';

const options = { count: { type: 'string', default: '200' }, first: { type: 'string', default: '0' } } as const;
const { values } = parseArgs({ options });
const [first, count] = [Number(values.first), Number(values.count)];

let [unsettled, uncertain, agreed] = [0, 0, 0];
for (let seed = first; seed < first + count; seed++) {
  const dense = denseScene(seed);
  const loose = await solve({ ...dense.scene, method: { tolerance: 0.01 } });
  const tight = await solve({ ...dense.scene, method: { tolerance: 0.003 } });
  const apart = lineDistance(loose, tight, dense) / sizeOf(loose.drops[0].volume, 3);
  const agrees = apart <= Math.max(0.01, 2 * ((loose.errorEstimate ?? 0) + (tight.errorEstimate ?? 0)));
  const failure = [loose, tight].find(({ status }) => status !== 'equilibrium');
  const doubted = loose.uncertain || tight.uncertain;
  if (failure) unsettled++;
  else if (doubted) uncertain++;
  else if (agrees) agreed++;
  const verdict = failure?.reason ?? (doubted ? 'uncertain' : agrees ? 'agree' : 'differ');
  const seconds = [loose, tight].map((summary) => `${summary.seconds.total.toFixed(1)} s`).join(' and ');
  console.log(`  seed ${seed}, ${dense.kind}: ${verdict}, ${(100 * apart).toFixed(2)}% apart, ${seconds}`);
}
atMost('Scenes that did not converge', unsettled, 0);
atMost('Percent uncertain at either tolerance', (100 * uncertain) / count, 20);
atLeast('Percent of the others that agree', (100 * agreed) / (count - unsettled - uncertain), 97);
