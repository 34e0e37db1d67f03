// The nodes that feel the flat wall, and its term in the field along their lines.

import { resident } from '../../mesh/resident.js';
import { dot } from '../../mesh/vector.js';
import type { Coating } from '../../solid/coating.js';
import type { SmoothedPattern } from '../../solid/pattern/smoothed.js';
import { type ContactNode, frozenLanding, type Landing, landingOf } from './contact-law.js';
import type { Images, Layer } from './footing.js';
import { pointOn, type TargetLines } from './lines.js';
import { meansNearby } from './nearby.js';
import type { SmoothedCoating, Surroundings } from './surroundings.js';
import type { Wall } from './wall-term.js';

export interface Members {
  /** Those of the contact line come first, in their order along it. */
  nodes: readonly number[] | Int32Array;
  rimCount: number;
  /** Above the face, in units of σ; and the face's unit normal below each. */
  heights: Float64Array;
  normals: Float64Array;
}

export class WallLayer implements Layer, Images {
  readonly images = this;
  readonly rim: Members['nodes'];
  readonly coating: SmoothedCoating;
  /** Of each node of the contact line. Set by `addTo`. */
  readonly landings: Landing[] = [];
  /** Whether the term depends on the level, through the angles that the contact line takes. */
  followsLevel = false;
  /** The heat field along the members' mirror images, if the wall asks for it. */
  mirrored: Float64Array = new Float64Array(0);

  protected readonly wall: Wall;
  /** The rise of each line, from its node to its end, in units of σ. */
  protected readonly climbs: Float64Array;
  /** What has been added to each member's series. */
  protected readonly terms: Float64Array;
  /** The value from the contact line that each term was made for. */
  protected readonly composed: Float64Array;
  private readonly fromLine: Float64Array;
  private readonly samples: Float64Array;
  /** The member that `contactNode` stands for. */
  private landing = 0;

  constructor(
    protected readonly lines: TargetLines,
    protected readonly around: Surroundings,
    coating: Coating,
    readonly members: Members,
  ) {
    const { nodes, rimCount, normals } = members;
    this.wall = around.wall;
    this.coating = around.smoothed(coating);
    this.rim = nodes.slice(0, rimCount);
    this.climbs = lines.arena.take(nodes.length);
    for (let i = 0; i < nodes.length; i++) this.climbs[i] = dot(lines.spans, nodes[i], normals, i) / lines.sigma;
    this.terms = lines.arena.take(nodes.length * lines.stencil.count).fill(0);
    this.composed = lines.arena.take(nodes.length).fill(Number.NaN);
    this.fromLine = lines.arena.take(nodes.length);
    this.samples = new Float64Array(lines.stencil.count);
  }

  get mirrorCount(): number {
    return this.wall.mirrors ? this.members.nodes.length : 0;
  }

  /** Writes the members' lines as mirrored in the face, from line `first` on. */
  mirror(middles: Float64Array, spans: Float64Array, first: number): void {
    const { lines, climbs } = this;
    const { nodes, heights, normals } = this.members;
    for (let i = 0; i < this.mirrorCount; i++) {
      for (let c = 0; c < 3; c++) {
        const across = 2 * lines.sigma * normals[3 * i + c];
        middles[3 * (first + i) + c] = lines.surface.points[3 * nodes[i] + c] - heights[i] * across;
        spans[3 * (first + i) + c] = lines.spans[3 * nodes[i] + c] - climbs[i] * across;
      }
    }
  }

  /** Adds the face's term for a level near `level`, in place of any that it added before. */
  addTo(series: Float64Array, level: number, frozen: boolean): void {
    const { rim, landings, wall } = this;
    const { nodes, rimCount } = this.members;
    if (landings.length > 0) this.shift(series, -1);
    this.followsLevel = false;
    const node = this.contactNode(series, level);
    for (let i = 0; i < rimCount; i++) {
      this.landing = i;
      landings[i] = (frozen ? frozenLanding : landingOf)(node, this.coating.mean.width / this.lines.reach);
      const { cosine, least, most } = landings[i];
      this.followsLevel ||= least >= 0 || most <= 0 || cosine !== node.advancing(0);
    }
    // The wedge takes the line's own angles. The classic wall takes the pattern under each sample, shifted as they are.
    const values = landings.map(
      ({ cosine, at }, i) => cosine - (wall.mirrors ? 0 : this.cosineAt(this.coating.mean, i, at)),
    );
    const uniform = values.every((value) => value === values[0]);
    if (uniform) this.fromLine.fill(values[0]);
    else meansNearby(this.lines.surface, rim, nodes, values, this.fromLine);
    this.followsLevel ||= !uniform;
    this.followsLevel &&= wall.mirrors || this.coating.advancing !== this.coating.receding;
    this.compose(this.fromLine);
    this.shift(series, 1);
  }

  /** Makes the terms anew where a member's value from the contact line has changed. */
  protected compose(fromLine: Float64Array): void {
    for (let i = 0; i < fromLine.length; i++) if (fromLine[i] !== this.composed[i]) this.composeAt(i, fromLine[i]);
  }

  /** Chooses Young's angle for `term`. Returns the weight of the mirror image. */
  private select(cosine: number): number {
    this.wall.select(cosine);
    return this.wall.beta;
  }

  private term(member: number, t: number): number {
    return this.wall.term(this.members.heights[member] + t * this.climbs[member]);
  }

  private cosineAt(pattern: SmoothedPattern, member: number, t: number): number {
    const node = this.members.nodes[member];
    const { largestCosine } = this.around;
    const cosine = pattern.at(pointOn(this.lines, node, t, 0), pointOn(this.lines, node, t, 1));
    return Math.max(-largestCosine, Math.min(largestCosine, cosine));
  }

  private contactNode(series: Float64Array, level: number): ContactNode {
    const { stencil } = this.lines;
    return {
      advancing: (t) => this.cosineAt(this.coating.advancing, this.landing, t),
      receding: (t) => this.cosineAt(this.coating.receding, this.landing, t),
      excess: (cosine, t) => {
        const member = this.landing;
        const beta = this.select(cosine);
        const image = beta === 0 ? 0 : beta * stencil.value(this.mirrored, member * stencil.count, t);
        const own = stencil.value(series, this.members.nodes[member] * stencil.count, t);
        return own + image + this.term(member, t) - level;
      },
    };
  }

  private composeAt(member: number, fromLine: number): void {
    const { samples, terms, mirrored } = this;
    const { stencil } = this.lines;
    const { count, at } = stencil;
    const first = member * count;
    this.composed[member] = fromLine;
    if (this.wall.mirrors) {
      const beta = this.select(fromLine);
      for (let k = 0; k < count; k++) {
        samples[k] = this.term(member, at[k]);
        terms[first + k] = beta * mirrored[first + k];
      }
    } else {
      for (let k = 0; k < count; k++) {
        this.select(this.cosineAt(this.coating.mean, member, at[k]) + fromLine);
        samples[k] = this.term(member, at[k]);
        terms[first + k] = 0;
      }
    }
    stencil.add(samples, terms, first);
  }

  private shift(series: Float64Array, sign: number): void {
    const { nodes } = this.members;
    const memory = resident().clear();
    const address = memory.addressOf(series);
    const terms = memory.addressOf(this.terms);
    memory.kernels.addTerms(address, this.lines.stencil.count, memory.pushInts(nodes), nodes.length, terms, sign);
    memory.copyReals(address, series);
  }
}
