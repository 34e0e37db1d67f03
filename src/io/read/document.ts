// Bytes to data, for JSON and YAML as people save them. Runs in a browser too.

import { type Document, errorInFile } from '../../scene/document.js';
import { decodeText } from '../../scene/encoding.js';
import { LIMITS, mebibytes } from '../../scene/limits.js';
import { parseJson } from './json-document.js';

/** The format follows the name's extension, or else the first character. `name` opens every message. */
export async function parseDocument(content: Uint8Array | string, name: string): Promise<Document> {
  const refuse = (cause: string): never => {
    throw errorInFile(name, undefined, cause);
  };
  const checkSize = (limit: number, format: string): void => {
    if (content.length > limit) refuse(`is larger than the limit of ${mebibytes(limit)} for ${format}`);
  };
  checkSize(LIMITS.jsonBytes, 'a document');
  let text = '';
  try {
    text = decodeText(typeof content === 'string' ? new TextEncoder().encode(content) : content);
  } catch (error) {
    refuse((error as Error).message);
  }
  // Text copied from a web page may come in Markdown's fence, and laid out with no-break spaces.
  if (/^\s*```/.test(text)) text = text.replace(/^```\w*[ \t]*$/gm, '');
  if (text.includes('\u00a0')) text = text.replace(/(?<=^|[\s:,[{-])\u00a0/g, ' ');
  if (text.trim() === '') refuse('is empty');
  if (!/\.ya?ml$/i.test(name) && (/\.json[c5]?$/i.test(name) || /^\s*[{[/]/.test(text))) return parseJson(text, name);
  checkSize(LIMITS.yamlBytes, 'YAML. Use JSON');
  const { parseYaml } = await import('./yaml-document.js');
  return parseYaml(text, name);
}
