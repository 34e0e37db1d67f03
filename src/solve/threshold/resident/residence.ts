// Which surfaces of a run have a copy on the device, or only that. A copy is a cache: positions there are whole numbers
// that the host's reals hold exactly, so no bit of a run depends on when a surface is read back.

import type { Surface } from '../../../mesh/mesh.js';
import type { Diffuser } from '../../../nufft/diffuser.js';
import { nodesOf } from '../../body.js';
import type { Problem } from '../../problem.js';
import { MOST_NODES } from '../../resolution.js';
import type { Site } from './site.js';

/** A surface that is about to take a step with a kernel of this width. */
interface Due {
  surface: Surface;
  sigma: number;
  /** Whether the host must see it first. */
  wanted: boolean;
}

/** The classic wall needs the pattern under every sample, and a run to rest mixes its steps on the host. */
function canStay({ dimension, solid, wall, stop }: Problem): boolean {
  return dimension === 3 && typeof stop !== 'string' && (!solid || (solid.flatWall !== null && wall === 'wedge'));
}

export class Residence {
  private current: Site | null = null;
  private code?: Promise<{ Site: typeof Site } | null>;

  constructor(private readonly diffuser: Diffuser) {}

  get site(): Site | null {
    return this.current;
  }

  /** Where a batch takes its step, or null for the host. Those of it that the host must see are whole. */
  async siteFor(batch: readonly Due[], problem: Problem): Promise<Site | null> {
    const nodes = nodesOf(batch);
    const grid = canStay(problem) && nodes <= MOST_NODES ? await this.diffuser.deviceFor?.(nodes) : null;
    // In a page this is a file of its own, which may not be served.
    this.code ??= grid ? import('./site.js').catch(() => null) : undefined;
    const code = await this.code;
    if (grid && code) this.current ??= new code.Site(grid);
    const site =
      grid && batch.every(({ surface, sigma }) => this.current?.admits(surface, sigma)) ? this.current : null;
    const seen = batch.filter(({ surface, sigma, wanted }) => wanted || !site?.holds(surface, sigma));
    await this.fetch(seen.map(({ surface }) => surface));
    return site;
  }

  /** Makes them whole. */
  async fetch(surfaces: readonly Surface[]): Promise<void> {
    await this.current?.fetch(surfaces);
  }

  /** Frees the room of all other surfaces; and of these too, if they are more than a device is sure to hold. */
  async keep(bodies: readonly { surface: Surface }[]): Promise<void> {
    if (!this.current) return;
    const surfaces = bodies.map(({ surface }) => surface);
    const fit = nodesOf(bodies) <= MOST_NODES;
    if (!fit) await this.fetch(surfaces);
    this.current.keep(fit ? surfaces : []);
  }

  /** Surfaces that are away are then lost. */
  release(failed = false): void {
    this.current?.release(failed);
    this.current = null;
  }
}
