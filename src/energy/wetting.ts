// The wetting term, −∫ cos θ over the wetted area, as the nodes of the contact line move along their tracks.

import { rimPoint } from '../mesh/rim.js';
import type { Surface } from '../mesh/surface.js';
import { cross, inner, lengthOf, type Triple, times, tripleAt } from '../mesh/triple.js';
import { dot, norm } from '../mesh/vector.js';
import type { Coating } from '../solid/coating.js';
import type { Box } from '../solid/pattern/region.js';
import { meanUpTo, type Profile, type Sampling, type View, valueAt } from '../solid/pattern/transect.js';
import type { Face, Solid } from '../solid/solid.js';
import {
  bendOf,
  leavesFace,
  normalOf,
  type Side,
  Sweeps,
  TOUCHING,
  type Track,
  tracksOf,
  travel,
} from '../solid/tracks.js';
import { type Pull, pullAt, Resistance } from './resistance.js';
import { meanProfile, type Sightings } from './strips.js';
import type { Texture } from './texture.js';

/** A node of the line on the track that it has taken. */
export interface Contact {
  track: Track;
  /** One for each side of the track, for either way. */
  back: Pull[];
  ahead: Pull[];
  /** How far the track goes back and ahead; Infinity where that is beyond reach. */
  room: [number, number];
  /** The length of line that the node stands for. */
  length: number;
}

/** What lies near one edge of the line. */
interface Ground {
  coating: Coating;
  advancing: View;
  receding: View;
  sampling: Sampling;
}

export interface Surroundings {
  solid: Solid;
  texture: Texture;
  size: number;
  /** No node will move further. */
  reach: number;
  /** The liquid's pull on each node, which chooses between tracks and bends them. */
  pulls: Float64Array;
}

/** The parameters of an edge that each of its nodes stands for, in strips of a sixth: Simpson's weights. */
const STRETCHES = [
  [0, 1],
  [1, 2, 3, 4, 5],
  [5, 6],
].map((sixths) => sixths.map((k) => k / 6));
/** ∫ φ·φ′ for each node of an edge, by the other node. */
const TURNING = [
  [-1 / 2, 2 / 3, -1 / 6],
  [-2 / 3, 0, 2 / 3],
  [1 / 6, -2 / 3, 1 / 2],
];
/** ∫ φ′·φ′, likewise. */
const SHEARING = [
  [7 / 3, -8 / 3, 1 / 3],
  [-8 / 3, 16 / 3, -8 / 3],
  [1 / 3, -8 / 3, 7 / 3],
];
/** Of an edge of the line, per unit of the contrast in cos θ along it. */
const VISCOSITY = 0.4;
/** A crossing of the line and an edge is placed to these parts of the drop's size and of the line's own edge. */
const FINEST_STRIP = { size: 6e-4, edge: 0.03 };
/** In units of the drop's size: the half width that a jump is given, so that it has a slope. */
export const JUMP_WIDTH = 1e-8;

export class Wetting {
  readonly contacts: Contact[] = [];
  readonly seen: Sightings = { places: [], edge: null };
  /** A place where the pattern was averaged. */
  averagedAt: number[] | null = null;
  /** Whether some part of the line has two angles. */
  hysteretic = false;
  private readonly grounds: (Ground | undefined)[];
  private readonly point = new Float64Array(6);

  constructor(
    private readonly surface: Surface,
    private readonly around: Surroundings,
  ) {
    this.grounds = new Array(surface.mesh.rim.length / 3);
    const choices = tracksOf(surface, around.solid, around.size);
    let chose = false;
    for (let i = 0; i < choices.length; i++) {
      let best = this.contactOn(choices[i][0]);
      for (let k = 1; k < choices[i].length; k++) {
        const other = this.contactOn(choices[i][k]);
        if (this.urgeOf(other) > this.urgeOf(best)) best = other;
        chose = true;
      }
      this.contacts.push(best);
    }
    if (chose) this.keepEdgesOnOneFace();
  }

  /** By how much of cos θ the pull on a node exceeds what holds it, on the side where that is most. */
  private urgeOf({ track, back, ahead, room, length }: Contact): number {
    if (this.leansOver(track)) return -Infinity;
    const pull = inner(tripleAt(this.around.pulls, track.node), track.direction);
    const beside = TOUCHING * this.around.size;
    return Math.max(
      room[0] > beside ? -(pull + pullAt(back, -beside)) / length : -Infinity,
      room[1] > beside ? (pull + pullAt(ahead, beside)) / length : -Infinity,
    );
  }

  resistanceOf({ back, ahead, room }: Contact): Resistance {
    return new Resistance(back, ahead, room, JUMP_WIDTH * this.around.size);
  }

  /** A node's second derivative from the curvature of its track. */
  curvatureOf({ track }: Contact): number {
    if (this.around.solid.flatWall) return 0;
    return -inner(tripleAt(this.around.pulls, track.node), bendOf(this.surface, track));
  }

  /**
   * The second derivatives of the wetted area, as a 3 × 3 matrix for each edge of the line, times the cosine that would
   * balance the liquid's pull there. At rest that is exact. Before, it cancels the free surface's own like term, beside
   * which a flat drop has little stiffness.
   *
   * A node's strips move with it, but in truth they also turn as its neighbours move. Where the line crosses an edge of
   * the pattern, that changes the node's force by about the contrast, with either sign. If `viscous`, a viscosity along
   * the line stands in for the missing term. It acts on the step alone, so it moves no resting place.
   */
  stretching(directions: Float64Array, viscous: boolean): Float64Array {
    const { surface, around } = this;
    const { rim } = surface.mesh;
    const matrices = new Float64Array(3 * rim.length);
    const contrasts = viscous ? this.contrasts() : null;
    for (let i = 0; i < this.contacts.length; i++) {
      const { node, direction, sides } = this.contacts[i].track;
      const { edge, place, face, sweep } = sides[0];
      if (place !== 1) continue;
      const cosine = -inner(tripleAt(around.pulls, node), direction) / inner(sweep, direction);
      const normal = times(normalOf(face, tripleAt(surface.points, node)), Math.max(-1, Math.min(1, cosine)));
      const viscosity = contrasts ? VISCOSITY * contrasts[edge] : 0;
      for (let a = 0; a < 3; a++) {
        const own = tripleAt(directions, rim[3 * edge + a]);
        const turned = cross(normal, own);
        for (let b = 0; b < 3; b++) {
          const other = rim[3 * edge + b];
          matrices[9 * edge + 3 * a + b] =
            viscosity * SHEARING[a][b] * dot(own, 0, directions, other) -
            TURNING[a][b] * dot(turned, 0, directions, other);
        }
      }
    }
    return matrices;
  }

  /** For each edge of the line, how far cos θ differs between its nodes. */
  private contrasts(): Float64Array {
    const lowest = new Float64Array(this.grounds.length).fill(1);
    const highest = new Float64Array(this.grounds.length).fill(-1);
    for (const { track, ahead } of this.contacts) {
      for (let k = 0; k < track.sides.length; k++) {
        const { edge } = track.sides[k];
        const cosine = valueAt(ahead[k].profile, 0);
        lowest[edge] = Math.min(lowest[edge], cosine);
        highest[edge] = Math.max(highest[edge], cosine);
      }
    }
    return highest.map((cosine, edge) => cosine - lowest[edge]);
  }

  /** The work that wetting does as the nodes go by their offsets to a new surface. Hysteresis takes its share of it. */
  workTo(moved: Surface, offsets: Float64Array): number {
    const { points, mesh } = this.surface;
    const halfway = points.slice();
    for (let i = 0; i < this.contacts.length; i++) {
      const first = 3 * this.contacts[i].track.node;
      for (let c = first; c < first + 3; c++) halfway[c] = (points[c] + moved.points[c]) / 2;
    }
    const sweeps = new Sweeps({ mesh, points: halfway });
    let work = 0;
    for (let i = 0; i < this.contacts.length; i++) {
      const { track, back, ahead } = this.contacts[i];
      const offset = offsets[track.node];
      for (let k = 0; k < track.sides.length; k++) {
        const { edge, place, face } = track.sides[k];
        const sweep = sweeps.of(edge, place, face);
        const area = dot(sweep, 0, moved.points, track.node) - dot(sweep, 0, points, track.node);
        work += area * meanUpTo((offset < 0 ? back : ahead)[k].profile, offset);
      }
    }
    return work;
  }

  private roomOn(track: Track, way: number): number {
    const { solid, reach } = this.around;
    if (leavesFace(this.surface, solid, track, way)) return 0;
    const gone = solid.flatWall ? reach : travel(this.surface, solid, track, way * reach)[0];
    return gone < reach * (1 - 1e-9) ? gone : Infinity;
  }

  /** Whether the surface's angle to the track's face is negative. Its cosine would not tell, and lead the surface through the solid. */
  private leansOver({ node, faces, direction }: Track): boolean {
    if (faces.length > 1) return false;
    const pull = tripleAt(this.around.pulls, node);
    return inner(pull, direction) < 0 && inner(pull, normalOf(faces[0], tripleAt(this.surface.points, node))) < 0;
  }

  private contactOn(track: Track): Contact {
    const contact: Contact = {
      track,
      back: [],
      ahead: [],
      room: [this.roomOn(track, -1), track.onEdge && this.leansOver(track) ? 0 : this.roomOn(track, 1)],
      length: 0,
    };
    for (let k = 0; k < track.sides.length; k++) {
      const side = track.sides[k];
      const { advancing, receding, sampling } = this.groundOf(side);
      const length = inner(side.sweep, track.direction);
      const wets = this.profileOf(advancing, sampling, side, track.direction);
      const dries = receding === advancing ? wets : this.profileOf(receding, sampling, side, track.direction);
      this.hysteretic ||= dries.first !== wets.first || dries.changes.length !== wets.changes.length;
      contact.ahead.push({ profile: length < 0 ? dries : wets, length });
      contact.back.push({ profile: length < 0 ? wets : dries, length });
      contact.length += lengthOf(side.sweep);
    }
    return contact;
  }

  /** Nodes of one edge of the line that chose different faces would bend it round the solid. The keener one goes. */
  private keepEdgesOnOneFace(): void {
    const chosen = new Map<number, Face>();
    const urges = new Map(this.contacts.map((contact) => [contact, Math.max(-1e3, this.urgeOf(contact))]));
    for (const [contact] of [...urges].sort((a, b) => b[1] - a[1])) {
      const { sides } = contact.track;
      if (sides.some(({ edge, face }) => (chosen.get(edge) ?? face) !== face)) contact.room = [0, 0];
      else for (const { edge, face } of sides) chosen.set(edge, face);
    }
  }

  private groundOf({ edge, face }: Side): Ground {
    const known = this.grounds[edge];
    if (known?.coating === face.coating) return known;
    const { texture, reach } = this.around;
    const { point } = this;
    rimPoint(this.surface, edge, 0.5, point);
    const x = point[0];
    const y = point[1];
    const margin = reach + (this.surface.mesh.element.dimension === 3 ? 0.7 * norm(point[3], point[4], 0) : 0);
    const box: Box = [x - margin, y - margin, x + margin, y + margin];
    const { coating } = face;
    const grain = texture.grainAt(coating, x, y);
    if (texture.isTooFine(grain)) this.averagedAt ??= [x, y];
    const advancing = texture.viewOf(coating.advancing, grain, box);
    const receding = coating.receding === coating.advancing ? advancing : texture.viewOf(coating.receding, grain, box);
    const ground = { coating, advancing, receding, sampling: texture.samplingOf(grain) };
    this.grounds[edge] = ground;
    return ground;
  }

  private profileOf(view: View, sampling: Sampling, { edge, place }: Side, direction: Triple): Profile {
    const { point, surface } = this;
    const plain = view.layers.length === 0 ? view.base.uniform : undefined;
    if (plain !== undefined) {
      rimPoint(surface, edge, place / 2, point);
      this.seen.places.push(point[0], point[1]);
      return { first: plain, changes: [] };
    }
    const single = surface.mesh.element.dimension === 2;
    const points: number[] = [];
    for (let k = 0; k < (single ? 1 : STRETCHES[place].length); k++) {
      rimPoint(surface, edge, STRETCHES[place][k], point);
      points.push(point[0], point[1]);
    }
    const { reach, size } = this.around;
    const length = single ? size : norm(point[3], point[4], point[5]);
    const finest = Math.min(FINEST_STRIP.size * size, FINEST_STRIP.edge * length);
    const stretch = { points, dx: direction[0], dy: direction[1], reach, near: Math.min(reach, length), finest };
    return meanProfile(view, stretch, sampling, this.seen);
  }
}
