// The solid's term on any solid but the flat wall, by the wetting paper's general form: F = u + w·s, where s is the
// solid's own heat field. `classic` has the paper's w = (1 + cos θ)/2. `wedge` takes for w the share of the solid that
// lies behind the free surface, were that continued at Young's angle. docs/model.md derives both.

import { nodeNormals } from '../../mesh/normals.js';
import { withScratch } from '../../mesh/scope.js';
import { inner, meeting, plus, tripleAt, unit } from '../../mesh/triple.js';
import { normalDensity } from '../../numerics/normal.js';
import { onCoating, type Side } from '../../solid/coating.js';
import { type Face, PROBE_LENGTH, type Solid } from '../../solid/solid.js';
import { TOUCHING } from '../../solid/tracks.js';
import { balancingCosine, type ContactNode, type Landing, landingOf } from './contact-law.js';
import { continued, type Meeting, meanAround, meetingAt, recordsOf } from './continuation.js';
import type { Layer } from './footing.js';
import { pointOn, type TargetLines } from './lines.js';
import type { Edge, Site } from './sites.js';
import { faceAlone, SolidField } from './solid-field.js';
import { pressureScale, type Surroundings } from './surroundings.js';
import { WALL_REACH } from './wall-term.js';

/** A frozen line lets go of an edge only this near to lying along one of its faces, in radians. */
const FROZEN_MARGIN = 0.17;
/**
 * Beside a held line, a node over the wetted face is best placed by its height, and one that leans out by its distance
 * from the edge. Between these angles, in radians, the one gives way to the other.
 */
const LEANING = [1.2, Math.PI / 2];
/** A node that leaves an edge goes at most this far along its line. */
const LONGEST_DEPARTURE = 0.9;
/** In σ. An edge may graze the level set, so a node that follows one goes no further than this in a step. */
const LONGEST_SLIDE = 0.5;
/** A surface that crosses an edge keeps at least this component of its normal along it. */
const LEAST_ALONG = 0.1;

/** A share of a term that changes the field by less than the heat step's error. */
const NEGLIGIBLE = 1e-4;

/** The field less the level, at a place on a contact node's line. */
type Excess = (meeting: Meeting, t: number) => number;

const probe = new Float64Array(PROBE_LENGTH);
const clamp = (value: number, most: number): number => Math.max(-most, Math.min(most, value));

export class ShapedLayer implements Layer {
  limits: number[] = [];
  readonly solidField: SolidField;
  readonly followsLevel = true;

  /** Those of the contact line come first. */
  private readonly members: number[];
  private readonly wedge: boolean;
  /** What has been added to each member's series. */
  private readonly terms: Float64Array;

  /** `nodes` are those of one drop, and `sites` those of its contact lines. */
  constructor(
    private readonly lines: TargetLines,
    private readonly around: Surroundings,
    solid: Solid,
    private readonly sites: readonly Site[],
    nodes: Int32Array,
  ) {
    const { points } = lines.surface;
    const onLine = new Set(sites.map(({ node }) => node));
    const reach = WALL_REACH * lines.sigma + lines.reach;
    const inland = nodes.filter((node) => !onLine.has(node) && solid.nearest(...tripleAt(points, node), probe) < reach);
    this.members = [...onLine, ...inland];
    this.wedge = around.wall.mirrors;
    this.solidField = new SolidField(solid, lines, this.members, this.wedge);
    this.terms = new Float64Array(this.members.length * lines.stencil.count);
  }

  addTo(series: Float64Array, level: number, frozen: boolean): void {
    const { sites, terms } = this;
    const { stencil, surface, sigma } = this.lines;
    const { count } = stencil;
    this.shift(series, -1);
    this.limits = [];
    const still = frozen && sites.some(({ edge }) => edge);
    const meetings = sites.map((site, i) => {
      const excess: Excess = (meeting, t) =>
        stencil.value(series, site.node * count, t) + this.term(i, meeting, t, level) - level;
      const [{ least, most }, meeting] = site.edge
        ? this.landOnEdge(site, site.edge, excess, frozen)
        : this.landOnFace(site, excess, frozen, still);
      if (least > -1 || most < 1) this.limits.push(site.node, least, most);
      return meeting;
    });
    const [normals, line] = [nodeNormals(surface), recordsOf(surface.points, sites, meetings)];
    const samples = new Float64Array(count);
    terms.fill(0);
    for (const [i, node] of this.members.entries()) {
      const meeting =
        meetings[i] ?? meanAround(tripleAt(surface.points, node), tripleAt(normals, node), sites, line, sigma);
      for (let k = 0; k < count; k++) samples[k] = this.term(i, meeting, stencil.at[k], level);
      stencil.add(samples, terms, i * count);
    }
    this.shift(series, 1);
  }

  private shift(series: Float64Array, sign: number): void {
    const { members, lines } = this;
    withScratch((memory) => {
      const [address, terms] = [memory.addressOf(series), memory.addressOf(this.terms)];
      memory.kernels.addTerms(address, lines.stencil.count, memory.pushInts(members), members.length, terms, sign);
      memory.copyReals(address, series);
    });
  }

  private term(member: number, meeting: Meeting, t: number, level: number): number {
    const { solidField, lines } = this;
    if (!this.wedge) return (solidField.at(member, t) * (1 + meeting.cosine)) / 2;
    const { alongX, alongZ, originX } = this.around.potential;
    const { surface, spans, sigma } = lines;
    const node = this.members[member];
    const at = tripleAt(surface.points, node);
    const sag = 0.5 - level - pressureScale(sigma) * (alongX * (at[0] - originX) + alongZ * at[2]);
    const { dimension } = surface.mesh.element;
    const { face, alone, normal } = meeting;
    const whole = continued(meeting, solidField.faceAt(member, t), sag, dimension);
    if (alone < NEGLIGIBLE) return whole;
    const own = faceAlone(face, plus(at, tripleAt(spans, node), t), normal, sigma);
    return whole + alone * (continued(meeting, own, sag, dimension) - whole);
  }

  private cosineAt(face: Face, side: Side, node: number, t: number): number {
    const { lines, around } = this;
    const pattern = around.smoothed(face.coating)[side];
    const [x, y] = onCoating(face.coating, [
      pointOn(lines, node, t, 0),
      pointOn(lines, node, t, 1),
      pointOn(lines, node, t, 2),
    ]);
    return clamp(pattern.at(x, y), around.largestCosine);
  }

  /** Where the line crosses an edge, one plane meets both faces, each at its own angle. */
  private meetingOn(site: Site, cosine: number): Meeting {
    const { node, face, normal, outward, crossed } = site;
    if (!crossed) return meetingAt(site, cosine);
    const other = cosine + this.cosineAt(crossed.face, 'mean', node, 0) - this.cosineAt(face, 'mean', node, 0);
    const across = meeting(normal, cosine, crossed.normal, clamp(other, 1));
    const along = Math.sqrt(Math.max(LEAST_ALONG ** 2, 1 - inner(across, across)));
    return { ...meetingAt(site, cosine), normal: unit(plus(across, outward, along)) };
  }

  private landOnFace(site: Site, excess: Excess, frozen: boolean, still: boolean): [Landing, Meeting] {
    const { node, face, back, ahead } = site;
    const { reach, sigma } = this.lines;
    // A node that has reached an edge before its neighbours waits for them. And were only part of a line frozen, the
    // new liquid would all go to the rest of it.
    const contact: ContactNode = {
      advancing: (t) => (ahead > TOUCHING * reach && !still ? this.cosineAt(face, 'advancing', node, t) : -1),
      receding: (t) => (back > TOUCHING * reach && !still ? this.cosineAt(face, 'receding', node, t) : 1),
      excess: (cosine, t) => excess(this.meetingOn(site, cosine), t),
    };
    const step = this.around.smoothed(face.coating).mean.width / reach;
    const landing = landingOf(contact, step, frozen);
    const furthest = site.crossed ? Math.min(LONGEST_DEPARTURE, (LONGEST_SLIDE * sigma) / reach) : Infinity;
    const least = Math.max(landing.least, -back / reach, -furthest);
    const most = Math.min(landing.most, ahead / reach, furthest);
    return [{ ...landing, least, most }, this.meetingOn(site, landing.cosine)];
  }

  /**
   * `wedge` holds over Gibbs's range: from the wetted face's receding angle to the dry face's advancing one, seen from the
   * wetted face. For `classic` the edge is rounded off by the kernel, and holds only as a pattern's does.
   */
  private landOnEdge(site: Site, edge: Edge, excess: Excess, frozen: boolean): [Landing, Meeting] {
    const { node, face } = site;
    const { sigma, reach } = this.lines;
    const wet = meetingAt(site, this.cosineAt(face, 'receding', node, 0));
    const beyond = { ...site, face: edge.track.faces[0], normal: edge.normal, outward: edge.track.direction, alone: 0 };
    const dry = meetingAt(beyond, this.cosineAt(beyond.face, 'advancing', node, 0));
    const turn = this.wedge ? edge.turn : 0;
    let [least, most] = [Math.acos(wet.cosine), Math.acos(dry.cosine) + turn];
    if (frozen && least < most)
      [least, most] = [Math.min(least, FROZEN_MARGIN), Math.max(most, Math.PI + turn - FROZEN_MARGIN)];
    const heldAt = (angle: number): Meeting => {
      const held = Math.max(0, Math.min(1, (angle - LEANING[0]) / (LEANING[1] - LEANING[0])));
      return { ...meetingAt(site, Math.cos(angle)), alone: 1, held, angle };
    };
    // It leaves only if the face that it would come to agrees, or it would hop to and fro.
    const forward = Math.min(excess(heldAt(most), 0), excess(dry, 0));
    const backward = Math.max(excess(heldAt(least), 0), excess(wet, 0));
    if (forward <= 0 && backward >= 0) {
      const [widest, narrowest] = this.wedge ? [2 * Math.PI, 0] : [most, least];
      const held = heldAt(-balancingCosine((negated) => excess(heldAt(-negated), 0), -widest, -narrowest));
      return [{ cosine: held.cosine, least: 0, most: 0 }, held];
    }
    // The line along the wetted face cannot find the root on the other, so the field's slope is taken as a plane's.
    const [angle, over] = forward > -backward ? [most, forward] : [least, backward];
    const at = clamp((over / normalDensity(0)) * (sigma / reach), LONGEST_DEPARTURE);
    return [{ cosine: Math.cos(angle), least: at, most: at }, heldAt(angle)];
  }
}
