// Seeded scenes with hysteresis, patterns and stages. 98% must finish, and none may end a stage with a wrong volume or
// an angle outside its interval. `--count` and `--first` choose the seeds, and `--show` prints one's scene.

import { parseArgs } from 'node:util';
import { contactLoops } from '../src/io/contact.js';
import { sizeOf } from '../src/mesh/integrals.js';
import { Simulation, type SummaryStage } from '../src/node.js';
import type { Problem } from '../src/solve/problem.js';
import { atLeast, atMost } from './harness/bars.js';
import { randomProtocol } from './soak/protocols.js';

const VOLUME_ERROR = 1e-3;
/** Degrees: what an error of the default tolerance in the shape makes of a slope, over a tenth of the drop's size. */
const ANGLE_ERROR = 5.7;
/** The interval at a point is that of all the wall within this part of the drop's size: twice the default tolerance. */
const REACH = 0.02;
const AROUND = 8;
/** Overlapping patches leave slivers of ground, and one that is far narrower than the reach can hold a line. */
const RINGS = 32;
/** A scene that takes longer has not finished unattended. */
const MOST_MILLISECONDS = 120_000;

const degreesOf = (cosine: number): number => (Math.acos(cosine) * 180) / Math.PI;

/** In degrees: how far the worst contact angle lies outside its interval. */
function excessOf({ drops }: SummaryStage, { solid, dimension }: Problem): number {
  const coating = solid?.flatWall;
  let worst = 0;
  for (const drop of coating ? drops : []) {
    const reach = REACH * sizeOf(drop.volume, dimension);
    for (const { x, y, angle } of contactLoops(drop).flat()) {
      let [least, most] = [180, 0];
      for (let k = 0; coating && k <= AROUND * RINGS && (angle < least || angle > most); k++) {
        const [turn, radius] = [(2 * Math.PI * k) / AROUND, (reach * Math.ceil(k / AROUND)) / RINGS];
        const at = [x + radius * Math.cos(turn), y + (dimension - 2) * radius * Math.sin(turn)] as const;
        least = Math.min(least, degreesOf(coating.receding.cosineAt(...at)));
        most = Math.max(most, degreesOf(coating.advancing.cosineAt(...at)));
      }
      worst = Math.max(worst, least - angle, angle - most);
    }
  }
  return worst;
}

const { values } = parseArgs({
  options: {
    count: { type: 'string', default: '200' },
    first: { type: 'string', default: '0' },
    show: { type: 'string' },
  },
});
if (values.show) {
  console.log(JSON.stringify(randomProtocol(Number(values.show))));
  process.exit();
}

const [first, count] = [Number(values.first), Number(values.count)];
let [finished, wrongVolumes, wrongAngles, worstExcess] = [0, 0, 0, 0];
for (let seed = first; seed < first + count; seed++) {
  const scene = randomProtocol(seed);
  const simulation = await Simulation.create(scene, { backend: 'cpu' });
  let wanted = scene.drops.reduce((sum, drop) => sum + Number('volume' in drop && drop.volume), 0);
  const signal = AbortSignal.timeout(MOST_MILLISECONDS);
  const summary = await simulation
    .run({ signal })
    .catch((error) => ({ ...simulation.summary(), reason: String(error) }));
  await simulation.dispose();
  if (summary.status === 'equilibrium') finished++;
  else console.log(`  seed ${seed}: ${summary.status}: ${summary.reason}`);
  let [volumeError, excess] = [0, 0];
  for (const [i, stage] of (summary.stages ?? []).entries()) {
    wanted = Number(scene.stages?.[i].volume ?? wanted);
    if (stage.status !== 'equilibrium') continue;
    volumeError = Math.max(volumeError, Math.abs(stage.drops.reduce((sum, drop) => sum + drop.volume, 0) / wanted - 1));
    excess = Math.max(excess, excessOf(stage, simulation.engine.stageProblem(i)));
  }
  wrongVolumes += Number(!(volumeError <= VOLUME_ERROR));
  wrongAngles += Number(!(excess <= ANGLE_ERROR));
  worstExcess = Math.max(worstExcess, excess);
  if (!(volumeError <= VOLUME_ERROR && excess <= ANGLE_ERROR)) {
    console.log(`  seed ${seed}: volume off by ${volumeError.toPrecision(2)}, an angle by ${excess.toFixed(1)}°`);
  }
}
console.log(`  The worst angle lies ${worstExcess.toFixed(1)}° outside its interval.`);
atLeast('Percent that finish', (100 * finished) / count, 98);
atMost('Scenes with a wrong volume', wrongVolumes, 0);
atMost('Scenes with an angle outside its interval', wrongAngles, 0);
