// A scene in a link: deflated JSON after the #, which no server sees.

import type { Scene } from 'sessile';
import { LIMITS, mebibytes } from '../../src/scene/limits.js';
import { readScene } from './scene-files.js';

/** The digit is the format's version. */
const PREFIX = '#scene1=';
/** Chromium refuses addresses past 2 MiB, and other browsers somewhat sooner. */
const LONGEST_LINK = 1_000_000;

export async function hashOf(scene: Scene): Promise<string> {
  const packed = new Blob([JSON.stringify(scene)]).stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  if (text.length > LONGEST_LINK) throw new Error('This scene is too large for a link. Export it as a file.');
  return PREFIX + text.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

export function holdsScene(hash: string): boolean {
  return hash.startsWith(PREFIX);
}

export async function sceneIn(hash: string): Promise<Scene> {
  let length = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      length += chunk.length;
      if (length > LIMITS.jsonBytes) output.error();
      else output.enqueue(chunk);
    },
  });
  let json: Blob;
  try {
    const binary = atob(hash.slice(PREFIX.length).replaceAll('-', '+').replaceAll('_', '/'));
    const packed = new Blob([Uint8Array.from(binary, (byte) => byte.charCodeAt(0))]).stream();
    json = await new Response(packed.pipeThrough(new DecompressionStream('deflate')).pipeThrough(bounded)).blob();
  } catch {
    const large = `holds more than the limit of ${mebibytes(LIMITS.jsonBytes)}`;
    throw new Error(`The link ${length > LIMITS.jsonBytes ? large : 'is cut short or damaged'}.`);
  }
  return readScene(new File([json], 'The link'), []);
}
