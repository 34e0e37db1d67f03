// A piecewise linear function of one variable.

import { copyOf, Reals, record } from '../memory';
import { greater, lesser } from '../points';

/** Its first value, then (from, to, change) for each ramp. A jump has from = to. `count` counts the reals. */
@unmanaged
export class Profile {
  first: f64;
  changes: Reals;
  count: i32;
}

/** It has a copy of the changes. */
export function makeProfile(first: f64, changes: Reals, count: i32): Profile {
  const profile = record<Profile>();
  profile.first = first;
  profile.changes = count > 0 ? copyOf(changes, count, count) : changes;
  profile.count = count;
  return profile;
}

export function valueAt(profile: Profile, t: f64): f64 {
  const changes = profile.changes;
  let value = profile.first;
  for (let i = 0; i < profile.count; i += 3) {
    if (t >= changes[i + 1]) value += changes[i + 2];
    else if (t > changes[i]) value += (changes[i + 2] * (t - changes[i])) / (changes[i + 1] - changes[i]);
  }
  return value;
}

/** The mean between 0 and `end`, which may be negative. */
export function meanUpTo(profile: Profile, end: f64): f64 {
  if (end == 0) return valueAt(profile, 0);
  const changes = profile.changes, low = lesser(0, end), high = greater(0, end);
  let sum: f64 = 0;
  for (let i = 0; i < profile.count; i += 3) {
    const from = greater(low, lesser(high, changes[i])), to = greater(low, lesser(high, changes[i + 1]));
    const rising = to > from ? ((to - from) * ((from + to) / 2 - changes[i])) / (changes[i + 1] - changes[i]) : 0;
    sum += changes[i + 2] * (high - to + rising);
  }
  return profile.first + sum / (high - low);
}
