// The scene format as a JSON Schema, for completion in editors.

import { toJSONSchema } from 'zod/mini';
import { sceneSchema } from './schema.js';

/** Draft 7, which every editor reads. */
export function sceneJsonSchema(): Record<string, unknown> {
  const schema = toJSONSchema(sceneSchema, { target: 'draft-7', io: 'input' });
  return { title: 'sessile scene', allowComments: true, allowTrailingCommas: true, ...schema };
}
