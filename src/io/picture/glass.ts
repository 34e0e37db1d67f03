// Solids that hide the liquid are drawn as glass, and the liquid then as a whole body, with the part that wets them.

import { fromTriangles } from '../../mesh/surface.js';
import { unlessOpen } from '../../solid/base/ground.js';
import type { Solid } from '../../solid/solid.js';
import { wettedSurfaceOf } from '../../solid/tiles/wetted-surface.js';
import type { DropMesh } from '../../solve/outcome.js';
import { depthLift, project, type View } from './camera.js';
import { Canvas } from './canvas.js';
import { drawSolids } from './draw-solids.js';
import type { Liquid, Model, Subject } from './model.js';
import { type Placement, placed, type SolidPart } from './solid-model.js';

/** Solids become glass where together they hide this share of the free surface, and each does that hides the second. */
const HIDDEN = { all: 0.3, each: 0.03 };
/** What is hidden is found in a picture this many pixels wide and high. */
const PIXELS = 160;

/** Of the free surface as it faces the viewer, the shares that each part hides, and last that which any does. */
function hiddenShares({ points, cells }: Liquid, parts: readonly SolidPart[], home: View): number[] {
  const whole = project(points, { ...home, scale: 1, x: 0, y: 0 });
  const scale = PIXELS / 2 / whole.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const view = { ...home, scale, x: PIXELS / 2, y: PIXELS / 2 };
  const seen = project(points, view);
  const depths = parts.map((part) => drawSolids(new Canvas(PIXELS, PIXELS), [part], view));
  const hidden = [...parts, null].map(() => 0);
  let total = 0;
  for (let t = 0; t < cells.length; t += 3) {
    const [a, b, c] = [3 * cells[t], 3 * cells[t + 1], 3 * cells[t + 2]];
    const area = (seen[b + 1] - seen[a + 1]) * (seen[c] - seen[a]) - (seen[b] - seen[a]) * (seen[c + 1] - seen[a + 1]);
    if (area <= 0) continue;
    const [x, y, depth] = [0, 1, 2].map((k) => (seen[a + k] + seen[b + k] + seen[c + k]) / 3);
    const behind = depths.map((own) => own[Math.floor(y) * PIXELS + Math.floor(x)] > depthLift(view) + depth + 2);
    for (const [k, hides] of [...behind, behind.includes(true)].entries()) if (hides) hidden[k] += area;
    total += area;
  }
  return hidden.map((area) => area / total);
}

function withBases(liquid: Liquid, meshes: readonly DropMesh[], solid: Solid, placement: Placement): Liquid {
  const [points, normals, cells] = [[...liquid.points], [...liquid.normals], [...liquid.cells]];
  for (const mesh of meshes.filter(({ bath }) => !bath)) {
    const base = unlessOpen(() => wettedSurfaceOf(fromTriangles(mesh.points, mesh.cells), solid));
    if (!base) continue;
    const wetted = base.cells.filter((_, i) => !base.faces[Math.floor(i / 3)].virtual);
    for (const corner of wetted.reverse()) cells.push(points.length / 3 + corner);
    for (const value of placed(base.points, placement)) points.push(value);
    for (const value of base.normals) normals.push(-value);
  }
  return {
    ...liquid,
    points: Float32Array.from(points),
    normals: Float32Array.from(normals),
    cells: Uint32Array.from(cells),
    tints: liquid.tints && Uint8Array.from({ length: points.length / 3 }, (_, i) => liquid.tints?.[i] ?? 0),
  };
}

export function withGlass(model: Model, { meshes, shaped }: Subject, placement: Placement, home: View): Model {
  // A cell is cut open, so its bath shows at the sides.
  if (model.dimension === 2 || !model.solids || !shaped || (shaped.cell && meshes[0]?.bath)) return model;
  const opaque = model.solids.filter(({ clear }) => !clear);
  const shares = hiddenShares(model.liquid, opaque, home);
  if (!(shares[opaque.length] > HIDDEN.all)) return model;
  const glass = opaque.filter((_, k) => shares[k] > HIDDEN.each);
  return {
    ...model,
    liquid: withBases(model.liquid, meshes, shaped, placement),
    solids: model.solids.map((part) => (glass.includes(part) ? { ...part, clear: true } : part)),
  };
}
