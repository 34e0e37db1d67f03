// A scene in a link: deflated JSON after the #, which no server sees.

import type { Scene, State } from 'sessile';
import { LIMITS, mebibytes } from '../../src/scene/limits.js';
import { parseState } from '../../src/scene/state.js';
import { fromBase64, stateUrl, toBase64 } from './base64.js';
import { type Header, pack, Reader, unpack, Writer } from './packing.js';
import { readScene } from './scene-files.js';

/** The digit is the format: 1 is a scene, and 2 a `Packed` one, a zero byte and the bytes of its surfaces. */
const PREFIX = /^#scene([12])=/;
/** Chromium refuses addresses past 2 MiB, and other browsers somewhat sooner. */
const LONGEST_LINK = 1_000_000;

interface Packed {
  scene: Omit<Scene, 'drops'>;
  state: Omit<State, 'drops'> & { drops: Header[] };
}

async function partsOf(whole: Scene): Promise<[format: 1 | 2, parts: BlobPart[]]> {
  const { drops, ...scene } = whole;
  if (drops.length > 1 || drops[0].shape !== 'result') return [1, [JSON.stringify(whole)]];
  const state = parseState(new Uint8Array(await (await fetch(drops[0].file)).arrayBuffer()));
  const out = new Writer();
  const packed: Packed = { scene, state: { ...state, drops: state.drops.map((drop) => pack(drop, out)) } };
  return [2, [JSON.stringify(packed), '\0', Uint8Array.from(out.bytes)]];
}

function unpacked(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  const { scene, state }: Packed = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
  const from = new Reader(new DataView(bytes.buffer, end + 1));
  const file = stateUrl({ ...state, drops: state.drops.map((header) => unpack(header, from)) });
  return JSON.stringify({ ...scene, drops: [{ shape: 'result', file }] });
}

export async function hashOf(scene: Scene): Promise<string> {
  const [format, parts] = await partsOf(scene);
  const deflated = new Blob(parts).stream().pipeThrough(new CompressionStream('deflate'));
  const text = toBase64(new Uint8Array(await new Response(deflated).arrayBuffer()));
  if (text.length > LONGEST_LINK) throw new Error('This scene is too large for a link. Export it as a file.');
  return `#scene${format}=${text.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

export function holdsScene(hash: string): boolean {
  return PREFIX.test(hash);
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
  let json: BlobPart;
  try {
    const deflated = new Blob([fromBase64(hash.replace(PREFIX, '').replaceAll('-', '+').replaceAll('_', '/'))]);
    const inflated = deflated.stream().pipeThrough(new DecompressionStream('deflate')).pipeThrough(bounded);
    const bytes = new Uint8Array(await new Response(inflated).arrayBuffer());
    json = PREFIX.exec(hash)?.[1] === '2' ? unpacked(bytes) : bytes;
  } catch {
    const large = `holds more than the limit of ${mebibytes(LIMITS.jsonBytes)}`;
    throw new Error(`The link ${length > LIMITS.jsonBytes ? large : 'is cut short or damaged'}.`);
  }
  return readScene(new File([json], 'The link'), []);
}
