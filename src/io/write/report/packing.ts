// The models of a report as JSON, with their arrays in base64. The viewer unpacks them with the same table.

import type { View } from '../../picture/camera.js';
import type { Model } from '../../picture/model.js';

/** What the viewer is given. */
export interface Gallery {
  models: Model[];
  home: View;
}

const ARRAY_TYPES = { Float32Array, Uint32Array, Uint8Array };
type Packable = InstanceType<(typeof ARRAY_TYPES)[keyof typeof ARRAY_TYPES]>;

/** An array is written once, however many models share it, and stands as its index elsewhere. */
interface Packed {
  arrays: { type: keyof typeof ARRAY_TYPES; base64: string }[];
  gallery: string;
}

/** It holds numbers, base64 and a unit of length, so it can stand inside a `<script>` element. */
export function* packGallery(gallery: Gallery, toBase64: (array: Packable) => string): Generator<string> {
  const indices = new Map<Packable, number>();
  const outline = JSON.stringify(gallery, (_, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    if (!indices.has(value as Packable)) indices.set(value as Packable, indices.size);
    return { array: indices.get(value as Packable) };
  });
  yield `{"gallery":${JSON.stringify(outline)},"arrays":[`;
  for (const [array, index] of indices) {
    yield `${index > 0 ? ',' : ''}{"type":"${array.constructor.name}","base64":"`;
    yield toBase64(array);
    yield '"}';
  }
  yield ']}';
}

export function unpackGallery(json: string): Gallery {
  const { arrays, gallery }: Packed = JSON.parse(json);
  const unpacked = arrays.map(
    ({ type, base64 }) => new ARRAY_TYPES[type](Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)).buffer),
  );
  return JSON.parse(gallery, (_, value: { array?: number } | null) =>
    value?.array === undefined ? value : unpacked[value.array],
  );
}
