// Shows the embedding example's source, runs it, and says how it ended.

import { messageOf, write } from '../page.js';
import source from './example.ts?raw';

write('source', source);
import('./example.js').then(
  ({ summary: { status, energy, drops, backend } }) =>
    write(
      'result',
      `${status}: energy ${energy.toFixed(3)}, volume ${drops[0].volume.toFixed(3)}, on ${backend.adapter}`,
    ),
  (error) => write('notice', `${messageOf(error)} This example needs it. The playground works without.`),
);
