// What a picture shows: the liquid and the solids around it, centred and scaled to about unit size.

import { between } from '../../mesh/triple.js';
import { longestSide } from '../../mesh/vector.js';
import type { ElectrodeMap } from '../../scene/electrode-map.js';
import { contourSolid, type SolidMesh } from '../../solid/contour.js';
import type { Pattern } from '../../solid/pattern/pattern.js';
import type { Solid } from '../../solid/solid.js';
import type { DropMesh, DropSummary } from '../../solve/outcome.js';
import { type Box, boxAround } from './box.js';
import { type Images, imagesAround, partInCell, unfolded } from './images.js';
import { type Placement, placed, type SolidPart, solidParts } from './solid-model.js';
import { type AngleKey, MAP_CELLS, type Samples, samplePattern, shadeAlike, type WallMap } from './wall-map.js';
import { linesOnCover, wettedOutline } from './wetted-outline.js';

export interface Liquid {
  points: Float32Array;
  normals: Float32Array;
  /** Triangles; in 2D, pairs. */
  cells: Uint32Array;
  /** Segments of the contact lines in 3D, as pairs. */
  contact: Uint32Array;
  /** Ends of segments: in 2D along the shaped solid that is wetted, and in 3D around the cover that is. */
  wetted: Float32Array;
  /** With vapour: the size of each point's flux, where 255 is `fluxKey`'s. */
  tints?: Uint8Array;
}

export interface Model {
  dimension: 2 | 3;
  liquid: Liquid;
  /** Of a flat wall that stands alone, centred on the origin. */
  wall: WallMap | null;
  /** Any other solid. */
  solids: SolidPart[] | null;
  /** Null in free space. */
  key: AngleKey | null;
  /** The flux of the last colour. It is negative where liquid condenses. */
  fluxKey?: number;
  /** Half the extent along x and y. */
  half: [x: number, y: number];
  /** The extent of the largest drop. */
  dropSize: number;
  /** The scene's length that is 1 here. */
  size: number;
  /** The scene's unit of length, or empty. */
  unit: string;
}

/** The liquid at one moment, on a flat wall's `pattern`, on a `shaped` solid, or on neither. */
export interface Subject {
  meshes: readonly DropMesh[];
  pattern: Pattern | null;
  shaped?: Solid;
  /** One for each mesh. They tell how deep a well the liquid fills. */
  drops?: readonly Pick<DropSummary, 'centroid'>[];
  /** Where the first mesh is a bath's: the block that is shown of it, and a solid that closes that. */
  bath?: { block: Box; closed: Solid };
}

export interface Framing {
  dimension: 2 | 3;
  unit: string;
  /** To be shown besides the liquid. */
  include?: Box;
  /** Of the wall. */
  electrodes?: ElectrodeMap;
  /** Of a cell, along x and y. */
  copies?: readonly number[];
}

export interface Models {
  models: Model[];
  /** The point of the scene that is their origin. */
  centre: number[];
  /** They leave room for these images of their cell. */
  images: Images;
  /** What each shows of a shaped solid, in the scene's lengths. */
  solidMeshes: (SolidMesh | undefined)[];
}

/** Shown around the liquid, relative to the size of the largest drop. Shapes need more room to be made out. */
const MARGIN = { flat: 0.2, shaped: 0.35 };
/** Least margin, relative to the whole. */
const LEAST_MARGIN = 0.025;

/** How much longer than the liquid's the picture's box may grow, to show the solids that move. */
const MOST_WIDENING = 3.5;

/** Of that margin, beneath a wall. */
const WALL_DEPTH = 0.3;

/** The stages of a protocol share the facets of this many solids. */
const FINE_SOLIDS = 3;

/** The flux at a contact line may be without bound, so this share of the points gets the last colour. */
const BEYOND_KEY = 0.02;

export function subjectOf(meshes: readonly DropMesh[], solid: Solid | null, drops?: Subject['drops']): Subject {
  return {
    meshes,
    drops,
    pattern: solid?.flatWall?.mean ?? null,
    shaped: solid && !solid.flatWall ? solid : undefined,
  };
}

/** A rim is `trimmed` of the stretches that lie on virtual faces, and so have no angle. */
function gather(meshes: readonly DropMesh[], wetted: number[], placement: Placement, trimmed = false): Liquid {
  const points = new Float32Array(meshes.reduce((sum, mesh) => sum + mesh.points.length, 0));
  const normals = new Float32Array(points.length);
  const cells = new Uint32Array(meshes.reduce((sum, mesh) => sum + mesh.cells.length, 0));
  const contact: number[] = [];
  let [first, cell] = [0, 0];
  for (const mesh of meshes) {
    points.set(placed(mesh.points, placement), 3 * first);
    normals.set(mesh.normals, 3 * first);
    cells.set(mesh.cells, cell);
    for (let i = 0; first > 0 && i < mesh.cells.length; i++) cells[cell + i] += first;
    for (const loop of mesh.contactLoops) {
      for (let i = 0; i < loop.length; i++) {
        const [from, to] = [loop[i], loop[(i + 1) % loop.length]];
        if (!(trimmed && Number.isNaN(mesh.contactAngle[from] + mesh.contactAngle[to])))
          contact.push(first + from, first + to);
      }
    }
    first += mesh.points.length / 3;
    cell += mesh.cells.length;
  }
  return { points, normals, cells, contact: Uint32Array.from(contact), wetted: placed(wetted, placement) };
}

function withFlux(liquid: Liquid, meshes: readonly DropMesh[]): Pick<Model, 'liquid' | 'fluxKey'> {
  const fluxes = meshes.flatMap(({ flux }) => (flux ? [...flux] : []));
  const sign = Math.sign(fluxes.reduce((sum, flux) => sum + flux, 0));
  if (!sign || 3 * fluxes.length !== liquid.points.length) return { liquid };
  const sizes = Float64Array.from(fluxes, (flux) => sign * flux).sort();
  const fluxKey = sign * Number(sizes[Math.floor((1 - BEYOND_KEY) * sizes.length)].toPrecision(2));
  const tints = Uint8Array.from(fluxes, (flux) => Math.max(0, Math.min(255, (255 * flux) / fluxKey)));
  return { liquid: { ...liquid, tints }, fluxKey };
}

/** The free surface, and on a shaped solid its image in the centroid, which is about where the base lies. */
function dropBoxes({ meshes, shaped, drops, bath }: Subject): Box[] {
  return meshes.map(({ points }, i) => {
    if (bath && i === 0) return bath.block;
    const free = boxAround([points]);
    const centroid = shaped && drops?.[i].centroid;
    if (!centroid) return free;
    const [x, y, z] = centroid.length === 3 ? centroid : [centroid[0], 0, centroid[1]];
    const opposite = [x, y, z].map((middle, axis) => 2 * middle - (free.low[axis] + free.high[axis]) / 2);
    // Liquid that tapers, as in a funnel, reaches up to three times as far below its centroid.
    const tip = Math.max(shaped.floorIn(free, true), z - 3 * (z - opposite[2]));
    return boxAround([free.low, free.high, opposite.with(2, Math.min(opposite[2], tip))]);
  });
}

/** Around the liquid, down to the wall and up to the cover. */
function extentOf(subjects: readonly Subject[], drops: readonly Box[], dimension: 2 | 3, include?: Box): Box {
  const box = boxAround([...drops, ...(include ? [include] : [])].flatMap(({ low, high }) => [low, high]));
  for (const { shaped, bath } of subjects) {
    if (bath) continue;
    if (shaped?.names.includes('wall')) box.low[2] = Math.min(box.low[2], 0);
    box.high[2] = Math.max(box.high[2], shaped?.setting.gap ?? -Infinity);
  }
  return withMovers(box, subjects, dimension);
}

/** With each solid that moves: whole, or else its nearest part, unless the liquid would then be too small to see. */
function withMovers(liquid: Box, subjects: readonly Subject[], dimension: 2 | 3): Box {
  const movers = new Set(subjects.flatMap(({ shaped }) => Object.keys(shaped?.setting.poses ?? {})));
  const middle = between(liquid.low, liquid.high);
  let box = liquid;
  for (const name of movers) {
    const places = subjects.flatMap(({ shaped }) => shaped?.parts?.boundsOf(shaped.names.indexOf(name)) ?? []);
    const whole = places.flatMap(({ low, high }) => [low, high]);
    const nearest = places.map(({ low, high }) => middle.map((at, c) => Math.max(low[c], Math.min(high[c], at))));
    const boxes = [whole, nearest].map((points) =>
      boxAround([box.low, box.high, ...points.map((point) => (dimension === 3 ? point : point.with(1, 0)))]),
    );
    box = boxes.find((wider) => longestSide(wider) <= MOST_WIDENING * longestSide(liquid)) ?? box;
  }
  return box;
}

/** One result for each key, however often it is asked for. */
function once<Key, Value>(
  known: Map<Key, Value>,
  key: Key | null | undefined,
  make: (key: Key) => Value,
): Value | undefined {
  if (!key) return undefined;
  if (!known.has(key)) known.set(key, make(key));
  return known.get(key);
}

/** All in one frame and with one key. Those with the same solid share its maps. */
export function buildModels(
  subjects: readonly Subject[],
  { dimension, unit, include, electrodes, copies }: Framing,
): Models {
  const drops = subjects.flatMap(dropBoxes);
  const { pattern: onFlatWall, shaped: onShapes } = subjects[0];
  const extent = extentOf(subjects, drops, dimension, include);
  const images = imagesAround(
    boxAround(subjects.flatMap(({ meshes }) => meshes.map(({ points }) => points))),
    onShapes?.cell,
    copies,
  );
  const own = partInCell(extent, onShapes?.cell, images);
  const box = unfolded(own, images);
  const size = longestSide(box);
  const dropSize = drops.reduce((most, drop) => Math.max(most, longestSide(drop) / size), 0);
  const margin = Math.max(MARGIN[onShapes ? 'shaped' : 'flat'] * dropSize * size, LEAST_MARGIN * longestSide(own));
  const centre = box.low.map((low, axis) => (axis === 2 && onFlatWall ? 0 : (low + box.high[axis]) / 2));
  const placement = { centre, size };
  const [halfX, halfY] = [0, 1].map((axis) => box.high[axis] - centre[axis] + margin);
  const nx = Math.ceil(MAP_CELLS[dimension] * Math.min(1, halfX / halfY));
  const around = {
    low: own.low.map((low, axis) => low - (axis === 2 && onShapes?.names.includes('wall') ? WALL_DEPTH : 1) * margin),
    high: own.high.map((high) => high + margin),
  };
  const shown = partInCell(around, onShapes?.cell, images);

  const [walls, meshes, solids] = [
    new Map<Pattern, Samples>(),
    new Map<Solid, SolidMesh>(),
    new Map<Solid, SolidPart<Samples>[]>(),
  ];
  const distinct = new Set(subjects.map(({ shaped }) => shaped)).size;
  const fineness =
    dimension === 3 ? Math.min(1, Math.sqrt(FINE_SOLIDS / (distinct * images[0].length * images[1].length))) : 1;
  for (const { pattern, shaped } of subjects) {
    once(walls, pattern, (own) => samplePattern(own, centre, halfX, dimension === 3 ? halfY : 0, nx, electrodes));
    const mesh = once(meshes, shaped?.real === null ? null : shaped, (own) =>
      contourSolid(own.real ?? own, shown, dimension, fineness),
    );
    if (mesh) once(solids, shaped, (own) => solidParts(own, mesh, placement, (2 * halfX) / nx, electrodes));
  }
  const parts = [...solids.values()].flat();
  const { maps, key } = shadeAlike([...walls.values(), ...parts.flatMap(({ map }) => map ?? [])]);
  const mapOf = (samples: Samples): WallMap => maps.get(samples) as WallMap;
  const shaded = new Map<SolidPart<Samples>[], SolidPart[]>();
  const shade = (own: SolidPart<Samples>[]): SolidPart[] =>
    own.map((part) => ({ ...part, map: part.map && mapOf(part.map) }));

  const models = subjects.map(({ meshes: liquid, pattern, shaped, bath }): Model => {
    const samples = pattern && walls.get(pattern);
    // In 2D the liquid is filled within its whole outline, which runs along virtual faces too.
    const mesh =
      shaped &&
      dimension === 2 &&
      (shaped.hasVirtual ? contourSolid(bath?.closed ?? shaped, around, 2) : meshes.get(shaped));
    const wetted = mesh ? wettedOutline(liquid, mesh) : linesOnCover(liquid, shaped?.setting.gap);
    return {
      dimension,
      ...withFlux(gather(liquid, wetted, placement, shaped?.hasVirtual), liquid),
      wall: samples ? mapOf(samples) : null,
      solids: once(shaded, shaped && solids.get(shaped), shade) ?? null,
      key,
      // A wall's map has whole square cells, which fixes its depth.
      half: [halfX / size, (samples ? (halfX * samples.ny) / samples.nx : halfY) / size],
      dropSize,
      size,
      unit,
    };
  });
  return { models, centre, images, solidMeshes: subjects.map(({ shaped }) => shaped && meshes.get(shaped)) };
}
