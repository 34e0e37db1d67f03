// The wedge's term in the field, as in assembly/geometry/threshold: the cosine that each node takes from the contact
// line nearby, and W for that cosine.

// (value, slope) at each height, for each whole degree.
@group(0) @binding(17) var wedges: texture_2d<f32>;

const LOWEST = -3.0;
const STEPS_PER_SIGMA = 32.0;

struct Wedge {
  table: u32,
  // Of the next table.
  share: f32,
  beta: f32,
}

fn wedgeOf(cosine: f32) -> Wedge {
  let angle = clamp(degrees(acos(clamp(cosine, -1.0, 1.0))), 1.0, 179.0);
  let whole = min(floor(angle), 178.0);
  // sin(gap)/gap by its series, since WGSL promises too few digits of sin.
  let gap = radians(180.0 - 2.0 * angle);
  var beta = 1.0;
  for (var k = 16.0; k > 0.0; k -= 2.0) {
    beta = 1.0 - beta * gap * gap / (k * (k + 1.0));
  }
  return Wedge(u32(whole), angle - whole, beta);
}

fn entryOf(wedge: Wedge, entry: u32) -> vec2f {
  let below = textureLoad(wedges, vec2u(entry, wedge.table), 0).xy;
  return mix(below, textureLoad(wedges, vec2u(entry, wedge.table + 1u), 0).xy, wedge.share);
}

fn wallTerm(wedge: Wedge, height: f32) -> f32 {
  if (height >= WALL_REACH) {
    return 0.0;
  }
  let place = (max(height, LOWEST) - LOWEST) * STEPS_PER_SIGMA;
  let t = fract(place);
  let start = entryOf(wedge, u32(place));
  let end = entryOf(wedge, u32(place) + 1u);
  let rise = end.x - start.x;
  return start.x + t * (rise + (1.0 - t) * ((1.0 - t) * (start.y - rise) - t * (end.y - rise)));
}

// The line's nodes are in runs of FAN, and those in runs of FAN again. Each has a ball: (x, y, mean cosine, radius).
const FAN = 16u;
// From this many radii away a run counts as one point, which bounds the work of a node far inland.
const DISTANT = 16.0;
const CUTOFF = 4.0;

fn distanceTo(place: vec3f, entry: vec4f) -> f32 {
  return length(vec3f(place.xy - entry.xy, place.z));
}

// Visits the line within `reach` of a place. Gives the least distance, or with `weighs` the sums of the weighted cosines
// and of their weights.
fn searchLine(place: vec3f, reach: f32, weighs: bool) -> vec3f {
  let runs = (task.rimCount + FAN - 1u) / FAN;
  var found = vec3f(reach, 0.0, 0.0);
  for (var top = 0u; top * FAN < runs; top++) {
    let outer = given[task.balls + runs + top];
    if (distanceTo(place, outer) - outer.w > found.x) {
      continue;
    }
    for (var run = top * FAN; run < min(runs, (top + 1u) * FAN); run++) {
      let ball = given[task.balls + run];
      let away = distanceTo(place, ball);
      let count = min(FAN, task.rimCount - run * FAN);
      let distant = away > DISTANT * ball.w;
      for (var i = 0u; away - ball.w <= found.x && i < select(count, 1u, distant); i++) {
        let entry = select(given[plan.rims + task.rim + run * FAN + i], ball, distant);
        let gap = distanceTo(place, entry);
        let ratio = reach * reach / (gap * gap);
        let weight = select(1.0, f32(count), distant) * max(0.0, ratio * ratio - 1.0);
        found = select(vec3f(min(found.x, gap), found.yz), found + vec3f(0.0, weight * entry.z, weight), weighs);
      }
    }
  }
  return found;
}

fn gapToLine(place: vec3f) -> f32 {
  let runs = (task.rimCount + FAN - 1u) / FAN;
  var bound = 1e6;
  for (var top = 0u; top * FAN < runs; top++) {
    let outer = given[task.balls + runs + top];
    bound = min(bound, distanceTo(place, outer) + outer.w);
  }
  return searchLine(place, 1.001 * bound, false).x;
}

// A film lies along the wall, is thinner than the second figure and further from the contact line than the third.
const PARALLEL = 0.95;
const THICKEST = 1.5;
const INLAND = 2.5;

@compute @workgroup_size(THREADS)
fn takeAngles(call: Invocation) {
  let index = enter(call, NODES);
  if (index >= task.nodeCount) {
    return;
  }
  let node = nodes[task.nodes + index];
  let place = placeOf(node);
  let line = lines[task.work + index];
  if (!feelsWall(place.z, task.reach * line.xyz)) {
    return;
  }
  var cosine = given[plan.rims + task.rim + u32(max(node.w, 0))].z;
  let thin = place.z <= THICKEST && lines[plan.stride + task.work + index].z >= PARALLEL;
  if (node.w < 0 && (thin || task.even == 0u)) {
    let gap = gapToLine(place);
    if (thin && gap > INLAND) {
      reportMost(FILM, 1u);
    }
    if (task.even == 0u) {
      let sum = searchLine(place, CUTOFF * gap, true);
      cosine = sum.y / sum.z;
    }
  }
  lines[task.work + index] = vec4f(line.xyz, cosine);
}
