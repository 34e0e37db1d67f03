// The moments of a run that are drawn: with vapour its start, then its stages, and last its end, all in one frame.

import { unitSymbol } from '../../scene/amounts.js';
import { withBathFramed } from '../picture/bath.js';
import type { View } from '../picture/camera.js';
import { repeated } from '../picture/cell.js';
import { withGlass } from '../picture/glass.js';
import { buildModels, type Models, subjectOf } from '../picture/model.js';
import { defaultView } from '../picture/render.js';
import type { Moment, Result } from '../result.js';

export interface Album extends Models {
  moments: Moment[];
  home: View;
}

/** Of a longer protocol, evenly spaced stages are drawn. */
const MOST_MOMENTS = 60;

export function albumOf({ summary, start, stages, end, electrodes, problem: { copies } }: Result): Album {
  const earlier = end.index === undefined ? stages : stages.slice(0, -1);
  const stride = Math.ceil((earlier.length + 1) / MOST_MOMENTS);
  const all = [...(start ? [start] : []), ...earlier.filter((_, i) => i % stride === 0), end];
  const moments = start ? all.filter(({ stage }) => stage.drops.length > 0) : all;
  const subjects = withBathFramed(
    moments.map(({ meshes, problem, stage }) => subjectOf(meshes(), problem.solid, stage.drops)),
  );
  const built = buildModels(subjects, {
    dimension: summary.dimension,
    unit: unitSymbol(summary.unit),
    electrodes,
    copies,
  });
  const [placement, view] = [{ ...built, size: built.models[0].size }, defaultView(built.models)];
  const models = built.models.map((model, i) =>
    repeated(withGlass(model, subjects[i], placement, view), subjects[i], built.images, placement),
  );
  return { ...built, models, moments, home: subjects[0].shaped?.cell ? defaultView(models) : view };
}
