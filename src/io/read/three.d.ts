// The little of three.js that reads meshes. Its published types bring a dozen packages with them.

declare module 'three/addons/loaders/STLLoader.js' {
  export interface Geometry {
    /** Three corners for each triangle. */
    attributes: { position?: { array: Float32Array } };
  }
  export class STLLoader {
    parse(data: ArrayBuffer): Geometry;
  }
}

declare module 'three/addons/loaders/OBJLoader.js' {
  import type { Geometry } from 'three/addons/loaders/STLLoader.js';
  export class OBJLoader {
    parse(text: string): { children: { isMesh?: boolean; geometry: Geometry }[] };
  }
}
