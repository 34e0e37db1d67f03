// The wedge's wall term along the target lines near a flat wall. src/solve/threshold/wall-term.ts makes its tables.

import { sumOver } from './loops';
import { Ints, local, Reals, record } from './memory';
import { greater, lesser } from './points';

/** As `WedgeTables` in src/solve/threshold/wall-term.ts describes them. The tables follow. */
@unmanaged
export class Tables {
  lowest: f64;
  reach: f64;
  stepsPerSigma: f64;
  length: f64;
  /** In degrees: the least angle that there is, and that of the first table. */
  flattest: f64;
  first: f64;
}

@unmanaged
class Composition {
  tables: Tables;
  count: i32; at: Reals; fit: Reals;
  heights: Reals; climbs: Reals; mirrored: Reals;
  cosines: Reals; composed: Reals; terms: Reals;
}

/** A line has at most 16. */
const samples = local<Reals>(8 * 16);

/** Cubic Hermite interpolation in two tables at once, which are then mixed. */
@inline
function lookUp(below: Reals, above: Reals, share: f64, place: f64): f64 {
  const whole = floor(place), t = place - whole, i = 2 * <i32>whole;
  const start = mix(below.from(i), above.from(i), share), end = mix(below.from(i + 2), above.from(i + 2), share);
  const value = f64x2.extract_lane(start, 0), rise = f64x2.extract_lane(end, 0) - value;
  return value + t * (rise + (1 - t) * ((1 - t) * (f64x2.extract_lane(start, 1) - rise) - t * (f64x2.extract_lane(end, 1) - rise)));
}

@inline
function mix(a: Reals, b: Reals, share: f64): v128 {
  return f64x2.add(f64x2.mul(f64x2.splat(1 - share), v128.load(a.address)), f64x2.mul(f64x2.splat(share), v128.load(b.address)));
}

function composeRange(from: i32, to: i32, job: Composition): f64 {
  const tables = job.tables, count = job.count, length = <i32>tables.length;
  const values = changetype<Reals>(changetype<usize>(tables) + offsetof<Tables>());
  for (let member = from; member < to; member++) {
    const cosine = job.cosines[member];
    if (cosine == job.composed[member]) continue;
    job.composed[member] = cosine;
    const exact = (Math.acos(greater(-1, lesser(1, cosine))) * 180) / Math.PI;
    const degrees = greater(tables.flattest, lesser(180 - tables.flattest, exact));
    const whole = lesser(floor(degrees), 179 - tables.flattest), below = values.from(length * <i32>(whole - tables.first));
    const gap = Math.PI - (degrees * Math.PI) / 90, beta = abs(gap) < 1e-8 ? 1 : Math.sin(gap) / gap;
    for (let k = 0; k < count; k++) {
      const s = job.heights[member] + job.at[k] * job.climbs[member];
      const place = (greater(tables.lowest, s) - tables.lowest) * tables.stepsPerSigma;
      samples[k] = s >= tables.reach ? 0 : lookUp(below, below.from(length), degrees - whole, place);
    }
    for (let k = 0, weights = job.fit; k < count; k++, weights = weights.from(count)) {
      let sum: f64 = 0;
      for (let i = 0; i < count; i++) sum += weights[i] * samples[i];
      job.terms[member * count + k] = beta * job.mirrored[member * count + k] + sum;
    }
  }
  return 0;
}

/** Writes the series of β·(mirror image) + W for each member whose cosine is not the one that it was `composed` for. */
export function composeWedge(
  tables: Tables, count: i32, at: Reals, fit: Reals, members: i32, heights: Reals, climbs: Reals, mirrored: Reals,
  cosines: Reals, composed: Reals, terms: Reals,
): void {
  const job = record<Composition>();
  job.tables = tables;
  job.count = count; job.at = at; job.fit = fit;
  job.heights = heights; job.climbs = climbs; job.mirrored = mirrored;
  job.cosines = cosines; job.composed = composed; job.terms = terms;
  sumOver(members, 20 * <f64>count, job, composeRange);
}

/** Adds `sign` times each of the terms, of `count` coefficients, to its node's series. */
export function addTerms(series: Reals, count: i32, nodes: Ints, members: i32, terms: Reals, sign: f64): void {
  for (let member = 0; member < members; member++, terms = terms.from(count)) {
    const own = series.from(nodes[member] * count);
    for (let k = 0; k < count; k++) own[k] += sign * terms[k];
  }
}
