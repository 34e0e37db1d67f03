// A contact line on a shaped solid, where a node on an edge of the solid has a choice of tracks.

import type { Pointer } from '../generated/geometry.js';
import { NONE, type Reals } from '../mesh/kernel-memory.js';
import type { Scope } from '../mesh/scope.js';
import type { Surface } from '../mesh/surface.js';
import { inner, lengthOf, type Triple, tripleAt } from '../mesh/triple.js';
import { dot } from '../mesh/vector.js';
import { evenTracks } from '../solid/even-tracks.js';
import type { Face, Solid } from '../solid/solid.js';
import { bendOf, leavesFace, normalOf, Sweeps, TOUCHING, type Track, tracksOf, travel } from '../solid/tracks.js';
import type { Texture } from './texture.js';

/** A node of the line on one of its tracks. */
interface Way {
  track: Track;
  /** How far the track goes back and ahead; Infinity where that is beyond reach. */
  room: [number, number];
  leansOver: boolean;
  /** The kernels' `Contact`, once the line is laid. */
  contact: Pointer<'Contact'>;
}

export class ShapedLine {
  private readonly choices: Way[][];
  private taken: Way[] = [];

  constructor(
    private readonly memory: Scope,
    private readonly surface: Surface,
    private readonly solid: Solid,
    private readonly size: number,
    private readonly reach: number,
    private readonly pulls: Float64Array,
  ) {
    const choices = tracksOf(surface, solid, size);
    evenTracks(surface, choices, reach);
    this.choices = choices.map((tracks) => tracks.map((track) => this.wayOn(track, tracks)));
  }

  /** Fills the line that the kernels have just started, and returns the tracks that its nodes take. */
  lay(texture: Texture): Track[] {
    const { kernels } = this.memory;
    const { surface, choices } = this;
    this.taken = choices.map((ways) => {
      for (const way of ways) {
        const { node, direction, sides } = way.track;
        way.contact = kernels.makeContact(node, ...direction);
        for (const { face, edge, place, sweep } of sides) {
          if (face.virtual) kernels.addVirtualSide(way.contact, edge, place, ...sweep);
          else kernels.addSide(way.contact, texture.addressOf(this.memory, face.coating), edge, place, ...sweep);
        }
      }
      return ways.reduce((best, other) => (this.urgeOf(other) > this.urgeOf(best) ? other : best));
    });
    if (choices.some((ways) => ways.length > 1)) this.keepEdgesOnOneFace();
    return this.taken.map(({ track, room, contact }) => {
      const curvature = -inner(tripleAt(this.pulls, track.node), bendOf(surface, track));
      kernels.addContact(contact, room[0], room[1], curvature, ...this.normalAt(track));
      return track;
    });
  }

  workTo(moved: Surface, offsets: Reals, part: number): number {
    const { memory } = this;
    const { points, mesh } = this.surface;
    const sweeps = new Sweeps({ mesh, points: points.map((value, c) => (value + moved.points[c]) / 2) });
    let work = 0;
    for (const { track, contact } of this.taken) {
      const [first, second = 0] = track.sides.map(({ edge, place, face }) => {
        const sweep = sweeps.of(edge, place, face);
        return dot(sweep, 0, moved.points, track.node) - dot(sweep, 0, points, track.node);
      });
      work += memory.kernels.workOn(contact, part * memory.real(offsets, track.node), first, second);
    }
    return work;
  }

  private normalAt({ node, faces }: Track): Triple {
    return normalOf(faces[0], tripleAt(this.surface.points, node));
  }

  private wayOn(track: Track, choices: readonly Track[]): Way {
    const pull = tripleAt(this.pulls, track.node);
    // The surface's angle to the face is negative, or above 180°. Its cosine would not tell, and lead the surface through the solid.
    const dips = track.faces.length === 1 && inner(pull, this.normalAt(track)) < 0;
    const leansOver = dips && inner(pull, track.direction) < 0;
    const roomFor = (way: number): number =>
      track.onEdge && dips && way === (leansOver ? 1 : -1) ? 0 : this.roomOn(track, way);
    const room: Way['room'] = [roomFor(-1), roomFor(1)];
    // At a mirror it is a film that has thinned to nothing. It tears, and draws back.
    const tears = leansOver && choices.some(({ faces }) => faces[0].virtual);
    return { track, room, leansOver: leansOver && !tears, contact: NONE };
  }

  private roomOn(track: Track, way: number): number {
    const { surface, solid, reach } = this;
    if (leavesFace(surface, solid, track, way)) return 0;
    const [gone] = travel(surface, solid, track, way * reach);
    return gone < reach * (1 - 1e-9) ? gone : Infinity;
  }

  /** By how much of cos θ the pull on a node exceeds what holds it, on the side where that is most. */
  private urgeOf({ track, room, leansOver, contact }: Way): number {
    if (leansOver) return -Infinity;
    const { pullAt } = this.memory.kernels;
    const pull = inner(tripleAt(this.pulls, track.node), track.direction);
    const length = track.sides.reduce((sum, { sweep }) => sum + lengthOf(sweep), 0);
    const beside = TOUCHING * this.size;
    return Math.max(
      room[0] > beside ? -(pull + pullAt(contact, -1, -beside)) / length : -Infinity,
      room[1] > beside ? (pull + pullAt(contact, 1, beside)) / length : -Infinity,
    );
  }

  /** Nodes of one edge of the line that chose different faces would bend it round the solid. The keener one goes. */
  private keepEdgesOnOneFace(): void {
    const chosen = new Map<number, Face>();
    const urges = new Map(this.taken.map((way) => [way, Math.max(-1e3, this.urgeOf(way))]));
    for (const [way] of [...urges].sort((a, b) => b[1] - a[1])) {
      const { sides } = way.track;
      if (sides.some(({ edge, face }) => (chosen.get(edge) ?? face) !== face)) way.room = [0, 0];
      else for (const { edge, face } of sides) chosen.set(edge, face);
    }
  }
}
