// Lengths as the editor sees them. In a narrow meniscus or a thread, elements are long along the contact line, so there
// lengths along it count for less.

import { Pairs } from '../memory';
import { greater, Point, squaredDistance } from '../points';

/** A unit vector along which lengths count `share` times. */
@unmanaged
export class Stretch {
  x: f32; y: f32; z: f32;
  share: f32;

  @inline
  dot(other: Stretch): f32 {
    return this.x * other.x + this.y * other.y + this.z * other.z;
  }

  @inline
  copy(from: Stretch): void {
    v128.store(changetype<usize>(this), v128.load(changetype<usize>(from)));
  }

  /** An axis has no sense, so the others are turned to agree with the first. Two may be one and the same. */
  meanOf(a: Stretch, b: Stretch, c: Stretch | null): void {
    const one: f32 = 1, other = c ? c : a, first = one - a.share, second = copysign<f32>(one - b.share, a.dot(b));
    const third: f32 = c ? copysign<f32>(one - other.share, a.dot(other)) : 0;
    const x = first * a.x + second * b.x + third * other.x, y = first * a.y + second * b.y + third * other.y;
    const z = first * a.z + second * b.z + third * other.z, scale = one / sqrt<f32>(x * x + y * y + z * z + <f32>1e-20);
    this.share = c ? (a.share + b.share + c.share) / 3 : (a.share + b.share) / 2;
    this.x = scale * x; this.y = scale * y; this.z = scale * z;
  }

  @inline
  along(a: Point, b: Point): f64 {
    return (b.x - a.x) * this.x + (b.y - a.y) * this.y + (b.z - a.z) * this.z;
  }

  @inline
  squaredDistance(a: Point, b: Point): f64 {
    const along = this.along(a, b);
    return greater(0, squaredDistance(a, b) - (1 - <f64>this.share * this.share) * along * along);
  }

  @inline
  longestSquared(a: Point, b: Point, c: Point): f64 {
    return greater(greater(this.squaredDistance(a, b), this.squaredDistance(b, c)), this.squaredDistance(c, a));
  }

  /** Multiplies a vector's part along the axis. */
  @inline
  scale(vector: Point, factor: f64): void {
    const more = (factor - 1) * (vector.x * this.x + vector.y * this.y + vector.z * this.z);
    vector.set(vector.x + more * this.x, vector.y + more * this.y, vector.z + more * this.z);
  }
}

@inline
export function stretchAt(stretches: Pairs, node: i32): Stretch {
  return changetype<Stretch>(stretches.entry(node, 16));
}
