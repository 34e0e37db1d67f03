// Bytes as text, for links and for files within a scene.

import type { State } from 'sessile';

/** Few enough to be the arguments of one call. */
const CHUNK = 0x4000;

export function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let i = 0; i < bytes.length; i += CHUNK) binary += String.fromCharCode(...bytes.subarray(i, i + CHUNK));
  return btoa(binary);
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0));
}

export function stateUrl(state: State): string {
  return `data:application/json;base64,${toBase64(new TextEncoder().encode(JSON.stringify(state)))}`;
}
