// The faces of the solid that hold a node of the line: up to four numbers of 16 bits each, in ascending order from the
// lowest bits, and 0 for none. A corner has those that it lies on, and a middle node those that hold all of its edge.

export type Faces = u64;

export function common(a: Faces, b: Faces): Faces {
  let both: Faces = 0;
  for (let shift: u64 = 0; a != 0; a >>= 16) {
    for (let others = b; others != 0; others >>= 16) {
      if ((others & 0xffff) != (a & 0xffff)) continue;
      both |= (a & 0xffff) << shift;
      shift += 16;
    }
  }
  return both;
}

/** Whether three or more meet there. */
@inline
export function isCorner(faces: Faces): bool {
  return faces >> 32 != 0;
}
