// YAML 1.2, with merge keys.

import {
  CORE_SCHEMA,
  constructFromEvents,
  EVENT_ID,
  type Event,
  getScalarValue,
  mergeTag,
  parseEvents,
  YAMLException,
} from 'js-yaml';
import { type Document, errorInFile } from '../../scene/document.js';
import { LIMITS } from '../../scene/limits.js';
import { quote } from '../../scene/spelling.js';
import { lineAt, lineOfPath, type Member } from './locate.js';

const TOO_DEEP = `nesting passes the limit of ${LIMITS.nesting} levels`;
const TOO_MANY = `its aliases expand past the limit of ${LIMITS.values} values`;
const CAUSES: [reason: RegExp, cause: string][] = [
  [/maxDepth/, TOO_DEEP],
  [/maxTotalMergeKeys/, TOO_MANY],
  [/implicit key|expected ':'/, 'expected "key: value", with a space after the colon'],
  [/^deficient indentation/, 'a bracket or a quote above is not closed, or this line must be indented further'],
  [/^bad indentation/, 'expected one "key: value" or "- item", in line with those above. Put other text in quotes.'],
  [/^unknown escape/, 'a backslash in text must be doubled; in a path, write /'],
];

export function parseYaml(typed: string, name: string): Document {
  // The standard wants a closing bracket indented beneath its key. People put it in line with the key.
  const text = typed.replace(/^(?= *[\]}])/gm, ' ');
  let events: Event[] = [];
  let documents: unknown[];
  try {
    events = parseEvents(text, { maxDepth: 2 * LIMITS.nesting });
    const schema = CORE_SCHEMA.withTags(mergeTag);
    documents = constructFromEvents(events, { source: text, schema, maxTotalMergeKeys: LIMITS.values });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    throw errorInFile(name, error.mark && error.mark.line + 1, causeOf(error, text, events));
  }
  const roots = events.flatMap(({ type }, i) => (type === EVENT_ID.DOCUMENT ? [i + 1] : []));
  const [first = 0, second] = documents.flatMap((data, i) => (data === null ? [] : [i]));
  if (second !== undefined) {
    const line = lineAt(text, offsetOf(events[roots[second]]));
    throw errorInFile(name, line, 'a second YAML document starts here. Keep one.');
  }
  const data = documents[first] ?? null;
  checkExpansion(data, name);
  return { name, data, lineOf: (path) => lineOfPath(text, membersOf(text, events, roots[first]), path) };
}

function causeOf({ reason, mark }: YAMLException, text: string, events: readonly Event[]): string {
  const key = events.find((event) => event.type === EVENT_ID.SCALAR && event.valueEnd > (mark?.position ?? 0));
  if (reason.startsWith('duplicated mapping key') && key?.type === EVENT_ID.SCALAR)
    return `the key ${quote(getScalarValue(text, key))} is repeated. Keep one of them.`;
  return CAUSES.find(([pattern]) => pattern.test(reason))?.[1] ?? reason;
}

function offsetOf(event: Event): number {
  if ('start' in event) return event.start;
  if ('valueStart' in event) return event.valueStart;
  return 'anchorStart' in event ? event.anchorStart : 0;
}

const opens = (event?: Event): boolean => event?.type === EVENT_ID.MAPPING || event?.type === EVENT_ID.SEQUENCE;

/** The first event past the node that starts at `node`. */
function after(events: readonly Event[], node: number): number {
  let i = node;
  for (let depth = 0; i === node || depth > 0; i++) {
    if (opens(events[i])) depth++;
    else if (events[i].type === EVENT_ID.POP) depth--;
  }
  return i;
}

/** Of the node whose first event is at `node`. */
function* membersOf(text: string, events: readonly Event[], node: number): Generator<Member> {
  if (!opens(events[node])) return;
  const keyed = events[node].type === EVENT_ID.MAPPING;
  for (let i = node + 1, index = 0; events[i].type !== EVENT_ID.POP; index++) {
    const head = events[i];
    const value = keyed ? i + 1 : i;
    const key = keyed && head.type === EVENT_ID.SCALAR ? getScalarValue(text, head) : index;
    yield { key, offset: offsetOf(head), members: () => membersOf(text, events, value) };
    i = after(events, value);
  }
}

/** Aliases can make a short file endless. */
function checkExpansion(data: unknown, name: string): void {
  let values = 0;
  const walk = (value: unknown, depth: number): void => {
    if (++values > LIMITS.values) throw errorInFile(name, undefined, TOO_MANY);
    if (typeof value !== 'object' || value === null) return;
    if (depth > LIMITS.nesting) throw errorInFile(name, undefined, TOO_DEEP);
    for (const entry of Object.values(value)) walk(entry, depth + 1);
  };
  walk(data, 1);
}
