// A problem's discretisation in space. It does not depend on the time step, so that several marches can share it.

import type { Backend } from '../../compute/backend.js';
import type { BoundaryNodes } from '../domain/nodes.js';
import type { HeatProblem } from '../problem.js';
import type { Resolution } from '../resolution.js';
import { boundarySampler } from '../sampling.js';
import { type Age, sampleAges } from './ages.js';
import { type Modes, PeriodicBox } from './box.js';
import { type Layer, LayerTransform, layerFor } from './layer.js';
import { LocalPart } from './local.js';
import { ExtendedData } from './volume.js';

export interface Discretisation {
  /** δ: the past up to this age is summed locally, and the rest lives in the box's modes. */
  localTime: number;
  layer: Layer;
  nodes: BoundaryNodes;
  box: PeriodicBox;
  ages: Age[];
  local: LocalPart;
  transform: LayerTransform;
  initial: Modes;
  source(time: number): Promise<Modes> | undefined;
  boundary(time: number): Float64Array;
}

export async function discretise(
  problem: HeatProblem,
  resolution: Resolution,
  backend: Backend,
): Promise<Discretisation> {
  const { domain } = problem;
  const { spacing, nodeSpacing, localTime, gap } = resolution;
  const layer = layerFor(problem.boundary);
  const nodes = domain.nodes(nodeSpacing);
  const box = new PeriodicBox(backend, domain, spacing, gap);
  const data = new ExtendedData(problem, box, resolution);
  const initial = await data.initial();
  const ages = sampleAges(domain, localTime);
  return {
    localTime,
    layer,
    nodes,
    box,
    ages,
    local: new LocalPart(nodes, layer, ages, localTime),
    transform: new LayerTransform(box, nodes, layer, spacing),
    initial,
    source: (time) => problem.source && data.source(time),
    boundary: boundarySampler(problem, nodes),
  };
}
