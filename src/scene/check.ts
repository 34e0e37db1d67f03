// Checks data against any zod schema, with messages that name the key and the cause.

import { type core, safeParse } from 'zod/mini';
import { type Document, KeyError, type KeyPath, located } from './document.js';
import { quote, suggestion } from './spelling.js';
import { tidy, tooMany } from './tidy.js';

const TYPE_NAMES: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'an object with keys',
  record: 'an object with keys',
};

/** Returns a checked copy, forgiving what `tidy` forgives. Throws a KeyError for the first fault. */
export function checkData<S extends core.$ZodType>(schema: S, data: unknown, path: KeyPath = []): core.output<S> {
  // An empty message marks the issues for which the schema has no wording of its own.
  const result = safeParse(schema, tidy(schema, data, path), { reportInput: true, error: () => '' });
  if (result.success) return result.data;
  throw explain(result.error.issues[0], path);
}

/** As `checkData`, with the file and the line in the message. */
export function checkDocument<S extends core.$ZodType>(schema: S, document: Document): core.output<S> {
  try {
    return checkData(schema, document.data);
  } catch (error) {
    throw located(document, error);
  }
}

function explain(issue: core.$ZodIssue, parent: KeyPath): KeyError {
  const path = [...parent, ...(issue.path as KeyPath)];
  if (issue.input === undefined && issue.code !== 'custom') return new KeyError(path, 'is missing');
  if (issue.code !== 'invalid_union') return new KeyError(path, issue.message || cause(issue));
  const faults = issue.errors.map(([first]) => first);
  const meant = faults.find((fault) => fault.path.length > 0 || fault.code !== 'invalid_type');
  const isWord = typeof issue.input === 'string';
  const deeper =
    faults.find((fault) => fault.path.length > 0) ?? (isWord || meant?.code !== 'invalid_value' ? meant : null);
  if (deeper) return explain(deeper, path);
  return new KeyError(path, issue.message || `must be ${faults.map(wanted).join(' or ')}, not ${quote(issue.input)}`);
}

function wanted(issue: core.$ZodIssue): string {
  if (issue.code === 'invalid_value') return issue.values.map(quote).join(' or ');
  if (issue.code === 'invalid_union') return issue.errors.map(([first]) => wanted(first)).join(' or ');
  return issue.code === 'invalid_type' ? (TYPE_NAMES[issue.expected] ?? issue.expected) : 'something else';
}

function cause(issue: core.$ZodIssue): string {
  const { input } = issue;
  switch (issue.code) {
    case 'invalid_value':
      if (typeof input === 'string' && issue.values.length > 1 && typeof issue.values[0] === 'string') {
        return `${quote(input)} is not known. ${suggestion(input, issue.values.map(String))}`;
      }
      return `must be ${wanted(issue)}, not ${quote(input)}`;
    case 'invalid_type':
      return `must be ${wanted(issue)}, not ${quote(input)}`;
    case 'too_small':
      if (Array.isArray(input)) return `has ${input.length} entries, and needs at least ${issue.minimum}`;
      if (typeof input === 'string') return input === '' ? 'is empty' : `needs at least ${issue.minimum} characters`;
      return `must be ${issue.inclusive ? 'at least' : 'greater than'} ${issue.minimum}, not ${quote(input)}`;
    case 'too_big':
      if (Array.isArray(input)) return tooMany(input, Number(issue.maximum));
      if (typeof input === 'string') return `has ${input.length} characters, and the limit is ${issue.maximum}`;
      return `must be ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}, not ${quote(input)}`;
    default:
      return `${quote(input)} is not valid here`;
  }
}
