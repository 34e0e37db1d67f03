// The wall's term on a shaped solid. Each node sees the plane that touches the wetted face below it, as it would the
// flat wall. What that misses of the solid, where it curves away or has a wetted edge, is added in closed form.

import { inner, plus, tripleAt } from '../../mesh/triple.js';
import { dot } from '../../mesh/vector.js';
import { normalDensity, normalDistribution } from '../../numerics/normal.js';
import { sectorMass, sweptMass } from '../../numerics/sector.js';
import { PROBE_LENGTH } from '../../solid/solid.js';
import { TOUCHING } from '../../solid/tracks.js';
import { balancingCosine, type ContactNode, type Landing } from './contact-law.js';
import type { TargetLines } from './lines.js';
import type { Crease, Site } from './sites.js';
import type { Surroundings } from './surroundings.js';
import { type Members, WallLayer } from './wall-layer.js';
import { WALL_REACH } from './wall-term.js';

export interface ShapedMembers extends Members {
  /** Whether any of the drop's contact line lies along an edge. */
  partlyOnEdge: boolean;
  /** The nearest of each. */
  sites: readonly Site[];
  /** Of the face below each, times σ: the sum of its curvatures, and the one across the contact line. */
  curvatures: readonly number[];
  /** How much of its mirror image counts: none where a thin solid lets it see the liquid on the far side. */
  mirrorShares: readonly number[];
  /** This face's share of its term. */
  weights: readonly number[];
}

/** A frozen line lets go of an edge only this near to lying along one of its faces, in radians. */
const FROZEN_MARGIN = 0.17;
/** A node that leaves an edge goes at most this far along its line. */
const LONGEST_DEPARTURE = 0.9;
/** Beyond an edge, the mirror image fades over this many σ: further out the surface may curve into it. */
const MIRROR_RANGE = 2;
/** A track that ends within this many σ has met an edge. */
const CUT_SHORT = 0.99 * WALL_REACH;
/** As in the wedge's tables. */
const FLATTEST = Math.PI / 180;

const probe = new Float64Array(PROBE_LENGTH);

/** On an edge the angle may pass 180°, and there the cosine is continued so that it keeps falling. */
function cosineOf(angle: number): number {
  return angle <= Math.PI ? Math.cos(Math.max(0, angle)) : -2 - Math.cos(angle);
}

function angleOf(cosine: number): number {
  return cosine >= -1 ? Math.acos(Math.min(1, cosine)) : 2 * Math.PI - Math.acos(Math.min(1, -2 - cosine));
}

export class ShapedLayer extends WallLayer {
  /** Each member's distance from the contact line in σ, and the angle by which the face has turned since. */
  private readonly distances: Float64Array;
  private readonly tilts: Float64Array;
  /** Whether each lies further out than its face goes. */
  private readonly pastEdge: Uint8Array;
  private readonly shaped: ShapedMembers;
  /** As last selected. */
  private angle = 0;
  private beta = 0;

  constructor(lines: TargetLines, around: Surroundings, members: ShapedMembers) {
    super(lines, around, members.sites[0].face.coating, members);
    const { points } = lines.surface;
    this.shaped = members;
    this.tilts = Float64Array.from(members.sites, ({ outward }, i) =>
      Math.asin(Math.max(-1, Math.min(1, -dot(members.normals, i, outward, 0)))),
    );
    this.pastEdge = new Uint8Array(members.nodes.length);
    this.distances = Float64Array.from(members.sites, ({ node, outward, normal, ahead }, i) => {
      const offset = plus(tripleAt(points, members.nodes[i]), tripleAt(points, node), -1);
      this.pastEdge[i] = Number(ahead < CUT_SHORT * lines.sigma && inner(offset, outward) > ahead);
      return Math.hypot(inner(offset, outward), inner(offset, normal)) / lines.sigma;
    });
  }

  protected override land(member: number, node: ContactNode, frozen: boolean): Landing {
    const { edge, back, ahead } = this.shaped.sites[member];
    if (edge) return this.landOnEdge(member, node, edge, frozen);
    const { reach } = this.lines;
    // A node that has reached an edge before its neighbours waits for them. And were only part of a line frozen, the
    // new liquid would all go to the rest of it.
    const still = frozen && this.shaped.partlyOnEdge;
    const waiting = {
      ...node,
      advancing: ahead > TOUCHING * reach && !still ? node.advancing : () => -1,
      receding: back > TOUCHING * reach && !still ? node.receding : () => 1,
    };
    const landing = super.land(member, waiting, frozen);
    return { ...landing, least: Math.max(landing.least, -back / reach), most: Math.min(landing.most, ahead / reach) };
  }

  /** Gibbs's range: from the wetted face's receding angle to the dry face's advancing one, seen from the wetted face. */
  private landOnEdge(member: number, node: ContactNode, edge: NonNullable<Site['edge']>, frozen: boolean): Landing {
    const dry = this.around.smoothed(edge.track.faces[0].coating).advancing;
    let [least, most] = [angleOf(node.receding(0)), angleOf(this.cosineAt(dry, member, 0)) + edge.turn];
    if (frozen && least < most)
      [least, most] = [Math.min(least, FROZEN_MARGIN), Math.max(most, Math.PI + edge.turn - FROZEN_MARGIN)];
    const [forward, backward] = [node.excess(cosineOf(most), 0), node.excess(cosineOf(least), 0)];
    if (forward <= 0 && backward >= 0) {
      const byAngle = (negated: number): number => node.excess(cosineOf(-negated), 0);
      return { cosine: cosineOf(-balancingCosine(byAngle, -most, -least)), at: 0, least: 0, most: 0 };
    }
    // The line along the wetted face cannot find the root on the other, so the field's slope is taken as a plane's.
    const [angle, excess] = forward > -backward ? [most, forward] : [least, backward];
    const move = (excess / normalDensity(0)) * (this.lines.sigma / this.lines.reach);
    const at = Math.max(-LONGEST_DEPARTURE, Math.min(LONGEST_DEPARTURE, move));
    return { cosine: cosineOf(angle), at, least: at, most: at };
  }

  /** Whether the surface leans out over an edge, where its height says little of how far it is from the line. */
  private overhangs(member: number): boolean {
    return this.pastEdge[member] === 1 || (this.shaped.sites[member].edge !== null && this.angle > Math.PI / 2);
  }

  protected override select(member: number, cosine: number): number {
    if (!this.wall.mirrors) return super.select(member, Math.max(-1, cosine));
    this.angle = angleOf(cosine) + this.tilts[member];
    const turned = Math.cos(Math.max(0, Math.min(Math.PI, this.angle)));
    this.beta = super.select(member, turned) * this.shaped.mirrorShares[member];
    if (this.overhangs(member)) {
      // A line that dips towards the plane has an image that rises into the liquid, and that would flatten the field.
      const distance = this.distances[member];
      const elevation = Math.min(Math.sin(this.angle), distance > 0 ? this.members.heights[member] / distance : 1);
      this.beta *= Math.max(0, elevation) ** 2 * Math.exp(-0.5 * (distance / MIRROR_RANGE) ** 2);
    }
    return this.shaped.weights[member] * this.beta;
  }

  protected override term(member: number, t: number): number {
    return this.shaped.weights[member] * this.wholeTerm(member, t);
  }

  private wholeTerm(member: number, t: number): number {
    const { wall, beta, angle } = this;
    const { sites, curvatures, heights } = this.shaped;
    const [sum, across] = [curvatures[2 * member], curvatures[2 * member + 1]];
    const height = heights[member] + t * this.climbs[member];
    const { crease } = sites[member];
    if (!wall.mirrors) {
      const missing = (normalDensity(height) * sum) / 2 + (crease ? this.underCrease(member, crease, t, height) : 0);
      return wall.term(height) - 2 * wall.term(0) * missing;
    }
    // The plane's term, and where the contact line lies from the foot of a point of its wedge.
    let [plane, s, ahead] = [0, height, 0];
    if (this.overhangs(member)) {
      const distance = this.distances[member];
      plane = 0.5 - (1 - beta) * sweptMass(distance, angle) - beta * sweptMass(distance, 2 * angle);
      [s, ahead] = [distance * Math.sin(angle), distance * Math.cos(angle)];
    } else {
      const opening = Math.max(FLATTEST, Math.min(Math.PI - FLATTEST, angle));
      ahead = height / Math.tan(opening);
      plane =
        wall.term(height) + (beta === wall.beta ? 0 : (wall.beta - beta) * sectorMass(ahead, -height, 0, opening));
    }
    // A convex face leaves a sliver of liquid under the plane, as thick as half the curvature times the square.
    const sliver = (normalDensity(s) * (sum * normalDistribution(ahead) - across * ahead * normalDensity(ahead))) / 2;
    const sector = crease
      ? this.underCrease(member, crease, t, height) + beta * this.underCrease(member, crease, t, -height)
      : 0;
    return plane - (1 + beta) * sliver - sector;
  }

  /** The heat field of the liquid between the plane and the face beyond an edge, which may curve too. */
  private underCrease(
    member: number,
    { origin, across, turn, crossing, beyond }: Crease,
    t: number,
    height: number,
  ): number {
    const { surface, spans, sigma } = this.lines;
    const node = this.members.nodes[member];
    const x = (dot(surface.points, node, across, 0) + t * dot(spans, node, across, 0) - inner(origin, across)) / sigma;
    let share = 1;
    if (crossing) {
      const inland = (crossing.ahead - t * dot(spans, node, crossing.direction, 0)) / sigma;
      // Where the line crosses the edge, the liquid fills a spherical triangle, whose area Girard's theorem gives.
      const [own, other] = [this.coating, this.around.smoothed(beyond.coating)].map(({ mean }) =>
        angleOf(mean.at(origin[0], origin[1])),
      );
      const tipped = Math.max(-0.5, Math.min(0.5, (other - own) / (2 * turn)));
      share = normalDistribution(inland) + tipped * Math.exp(-0.5 * inland ** 2);
    }
    beyond.project(origin[0], origin[1], origin[2], probe);
    const [along, off] = [x * Math.cos(turn) - height * Math.sin(turn), x * Math.sin(turn) + height * Math.cos(turn)];
    const sliver = (sigma * (probe[6] + probe[7] + probe[8]) * normalDensity(off) * normalDistribution(along)) / 2;
    return share * (sectorMass(x, height, -turn, 0) + sliver);
  }
}
