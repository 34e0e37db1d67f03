// YAML 1.2, with merge keys.

import { type ErrorCode, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import { type Document, errorInFile, type KeyPath } from '../../scene/document.js';
import { LIMITS } from '../../scene/limits.js';
import { fold, quote } from '../../scene/spelling.js';

const TOO_DEEP = `nesting passes the limit of ${LIMITS.nesting} levels`;
const CAUSES: Partial<Record<ErrorCode, string>> = {
  MULTIPLE_DOCS: 'a second YAML document starts here. Keep one.',
  MULTILINE_IMPLICIT_KEY: 'expected "key: value", with a space after the colon',
  RESOURCE_EXHAUSTION: TOO_DEEP,
};

export function parseYaml(text: string, name: string): Document {
  if (isPlainlyTooDeep(text)) throw errorInFile(name, undefined, TOO_DEEP);
  const lineCounter = new LineCounter();
  const lineAt = (node: unknown): number | undefined =>
    isNode(node) && node.range ? lineCounter.linePos(node.range[0]).line : undefined;
  const tree = parseDocument(text, {
    lineCounter,
    merge: true,
    prettyErrors: false,
    uniqueKeys: false,
    stringKeys: true,
  });
  const [fault] = [...tree.errors, ...tree.warnings];
  if (fault) {
    throw errorInFile(name, lineCounter.linePos(fault.pos[0]).line, CAUSES[fault.code] ?? fault.message);
  }
  visit(tree, {
    Map(_key, { items }) {
      const seen = new Set<string>();
      for (const { key } of items) {
        if (seen.has(String(key))) {
          throw errorInFile(name, lineAt(key), `the key ${quote(String(key))} is repeated. Keep one of them.`);
        }
        seen.add(String(key));
      }
    },
  });
  let data: unknown;
  try {
    data = tree.toJS({ maxAliasCount: LIMITS.patches });
    checkExpansion(data);
  } catch (error) {
    throw errorInFile(name, undefined, (error as Error).message);
  }
  const lineOf = (path: KeyPath): number | undefined => {
    let node: unknown = tree.contents;
    let line: number | undefined;
    for (const step of path) {
      const pairs = isMap(node) ? node.items : [];
      const pair =
        pairs.find(({ key }) => isScalar(key) && key.value === step) ??
        pairs.find(({ key }) => fold(String(key)) === fold(String(step)));
      node = isSeq(node) ? node.items[Number(step)] : pair?.value;
      line = lineAt(pair ? pair.key : node) ?? line;
    }
    return line;
  };
  return { name, data, lineOf };
}

/** Aliases can make a short file endless. */
function checkExpansion(data: unknown): void {
  let values = 0;
  const walk = (value: unknown, depth: number): void => {
    if (++values > LIMITS.values) throw new RangeError(`its aliases expand past the limit of ${LIMITS.values} values`);
    if (typeof value !== 'object' || value === null) return;
    if (depth > LIMITS.nesting) throw new RangeError(TOO_DEEP);
    for (const entry of Object.values(value)) walk(entry, depth + 1);
  };
  walk(data, 1);
}

/** The parser would be slow to give up on these. The margin allows for brackets within text. */
function isPlainlyTooDeep(text: string): boolean {
  const most = 2 * LIMITS.nesting;
  const code = text.replace(/#.*/g, '');
  let depth = 0;
  for (const [bracket] of code.matchAll(/[[\]{}]/g)) {
    depth += '[{'.includes(bracket) ? 1 : -1;
    if (depth > most) return true;
  }
  return code.includes('- '.repeat(most));
}
