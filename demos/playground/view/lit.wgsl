// A drop on a patterned slab, lit by one lamp in a bright room. Lengths are in cells of the grid on the wall.
// The shadow passes draw into a map of the plate: red is the light that the liquid takes, green that which it focuses.

struct Scene {
  toClip: mat4x4f,
  eye: vec3f,
  // Of a drop.
  size: f32,
  low: vec2f,
  high: vec2f,
  // Of the slab; 0 in free space and among shaped solids.
  thickness: f32,
}

@group(0) @binding(0) var<uniform> scene: Scene;
@group(0) @binding(1) var smoothly: sampler;
@group(0) @binding(2) var pattern: texture_2d<f32>;
@group(0) @binding(3) var lightMap: texture_2d<f32>;

const TO_LAMP = vec3f(-0.55, 0.2, 0.81);
// Less than water's 1.33, so that the pattern under a drop can still be read.
const REFRACTIVE_INDEX = 1.2;
const WATER = vec3f(0.04, 0.46, 0.92);
const CONTACT_LINE = vec3f(0.04, 0.2, 0.46);

struct Point {
  @builtin(position) clip: vec4f,
  @location(0) at: vec3f,
  @location(1) normal: vec3f,
}

fn onPlate(at: vec2f) -> vec2f {
  return (at - scene.low) / (scene.high - scene.low);
}

fn toMap(at: vec2f) -> vec4f {
  return vec4f((2 * onPlate(at) - 1) * vec2f(1, -1), 0, 1);
}

// Where a ray that goes down meets the wall.
fn landing(at: vec3f, ray: vec3f) -> vec2f {
  return at.xy + ray.xy * at.z / max(-ray.z, 0.02);
}

@vertex fn shadowVertex(@location(0) at: vec3f, @location(1) normal: vec3f) -> Point {
  return Point(toMap(landing(at, -TO_LAMP)), at, normal);
}

@fragment fn shadowFragment(point: Point) -> @location(0) vec4f {
  return vec4f(select(0.0, 1.0, dot(point.normal, TO_LAMP) > 0), 0, 0, 0);
}

@vertex fn causticVertex(@location(0) at: vec3f, @location(1) normal: vec3f) -> Point {
  return Point(toMap(landing(at, refract(-TO_LAMP, normal, 1 / REFRACTIVE_INDEX))), at, normal);
}

// The beam's cross-section before the liquid, over the texel on which it lands.
@fragment fn causticFragment(point: Point) -> @location(0) vec4f {
  let beam = abs(dot(cross(dpdx(point.at), dpdy(point.at)), TO_LAMP)) / TO_LAMP.z;
  let texel = (scene.high - scene.low) / vec2f(textureDimensions(lightMap));
  let facing = smoothstep(0.0, 0.6, dot(point.normal, TO_LAMP));
  return vec4f(0, facing * min(beam / (texel.x * texel.y), 4), 0, 0);
}

@vertex fn blurVertex(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
  return vec4f(f32(i & 1) * 4 - 1, f32(i >> 1) * 4 - 1, 0, 1);
}

@fragment fn blurFragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  var sum = vec3f();
  for (var i = 0; i < 25; i++) {
    let offset = vec2f(f32(i % 5 - 2), f32(i / 5 - 2));
    let uv = (pixel.xy + 1.5 * offset) / vec2f(textureDimensions(lightMap));
    sum += exp(-0.3 * dot(offset, offset)) * vec3f(textureSampleLevel(lightMap, smoothly, uv, 0).rg, 1);
  }
  return vec4f(sum.rg / sum.b, 0, 1);
}

// `pixel` is the size of a pixel on the wall, for the grid's lines.
fn wallColour(at: vec2f, pixel: vec2f) -> vec3f {
  let paint = textureSampleLevel(pattern, smoothly, onPlate(at), 0).rgb;
  let light = textureSampleLevel(lightMap, smoothly, onPlate(at), 0).rg;
  let toLine = abs(at - round(at)) / max(pixel, vec2f(1e-4));
  let line = saturate(1 - min(toLine.x, toLine.y)) * saturate(1 - 4 * max(pixel.x, pixel.y));
  let shade = 1.03 - min(light.r, 1) * vec3f(0.3, 0.25, 0.17) + light.g * vec3f(0.17, 0.18, 0.16);
  return paint * (1 - 0.1 * line) * shade;
}

// Five faces of six vertices each: the top, then the sides.
@vertex fn slabVertex(@builtin(vertex_index) i: u32) -> Point {
  let face = i / 6;
  let corner = vec2f(f32((0x32u >> (i % 6)) & 1), f32((0x2cu >> (i % 6)) & 1));
  var unit = vec3f(corner, 0);
  var normal = vec3f(0, 0, 1);
  if (face > 0) {
    let far = f32(face & 1);
    unit = select(vec3f(corner.x, far, corner.y), vec3f(far, corner), face > 2);
    normal = (2 * far - 1) * select(vec3f(0, 1, 0), vec3f(1, 0, 0), face > 2);
  }
  let at = vec3f(mix(scene.low, scene.high, unit.xy), -scene.thickness * unit.z);
  return Point(scene.toClip * vec4f(at, 1), at, normal);
}

@fragment fn slabFragment(point: Point) -> @location(0) vec4f {
  let top = wallColour(point.at.xy, fwidth(point.at.xy));
  let side = vec3f(0.56, 0.61, 0.68) * (1 + 0.3 * dot(point.normal, TO_LAMP) + 0.12 * point.at.z / scene.thickness);
  return vec4f(select(side, top, point.normal.z > 0.5), 1);
}

struct SolidPoint {
  @builtin(position) clip: vec4f,
  @location(0) at: vec3f,
  @location(1) normal: vec3f,
  // An alpha of 0 stands for the wall's picture.
  @location(2) colour: vec4f,
}

@vertex fn solidVertex(@location(0) at: vec3f, @location(1) normal: vec3f, @location(2) colour: vec4f) -> SolidPoint {
  var clip = scene.toClip * vec4f(at, 1);
  // Glass lies on the liquid that wets it, and must be in front.
  clip.z -= select(0.0, 1e-3 * clip.w, colour.a > 0 && colour.a < 1);
  return SolidPoint(clip, at, normal, colour);
}

@fragment fn solidFragment(point: SolidPoint) -> @location(0) vec4f {
  let wall = wallColour(point.at.xy, fwidth(point.at.xy));
  let colour = select(point.colour, vec4f(wall, 1), point.colour.a == 0);
  let facing = dot(normalize(point.normal), TO_LAMP);
  let light = 0.76 + 0.28 * select(facing, abs(facing), colour.a < 0.99);
  return vec4f(saturate(colour.rgb * light) * colour.a, colour.a);
}

// How brightly the lamp's soft box, and a dim one opposite, glint along a reflected ray.
fn glint(ray: vec3f) -> f32 {
  let across = normalize(cross(TO_LAMP, vec3f(0, 0, 1)));
  let onLamp = vec2f(dot(ray, across), dot(ray, cross(TO_LAMP, across))) / vec2f(0.27, 0.17);
  let lamp = (1 - smoothstep(0.6, 1.1, sqrt(length(onLamp * onLamp)))) * step(0, dot(ray, TO_LAMP));
  let fill = smoothstep(0.93, 0.985, dot(ray, vec3f(0.86, 0.1, 0.5)));
  return 0.78 * lamp + 0.16 * pow(saturate(dot(ray, TO_LAMP)), 6) + 0.1 * fill;
}

fn seenAlong(at: vec3f, ray: vec3f, pixel: vec2f) -> vec3f {
  let onWall = select(0.0, smoothstep(0.0, 0.15, -ray.z), scene.thickness > 0);
  let sky = mix(vec3f(0.72, 0.82, 0.94), vec3f(1), smoothstep(-0.2, 0.6, ray.z));
  return mix(sky, wallColour(landing(at, ray), pixel), onWall);
}

@vertex fn liquidVertex(@location(0) at: vec3f, @location(1) normal: vec3f) -> Point {
  return Point(scene.toClip * vec4f(at, 1), at, normal);
}

// Refracts once, at the front: most rays then meet the wall inside the drop.
@fragment fn liquidFragment(point: Point) -> @location(0) vec4f {
  let normal = normalize(point.normal);
  let ray = normalize(point.at - scene.eye);
  let inward = refract(ray, normal, 1 / REFRACTIVE_INDEX);
  let pixel = fwidth(landing(point.at, inward));
  let facing = saturate(-dot(ray, normal));
  let chord = 2 * scene.size * facing;
  let path = select(chord, min(point.at.z / max(-inward.z, 0.02), 2 * scene.size), scene.thickness > 0);
  let beneath = seenAlong(point.at, inward, pixel);
  let tinted = mix(beneath, vec3f(dot(beneath, vec3f(0.1, 0.35, 0.55))), 0.6) * vec3f(0.66, 0.87, 1);
  let murk = 1 - 0.8 * exp(-0.36 * path / scene.size);
  let body = mix(tinted, WATER * (0.55 + 0.5 * facing), saturate(murk + 0.6 * pow(1 - facing, 2)));
  let fresnel = 0.03 + 0.6 * pow(1 - facing, 5);
  let mirrored = reflect(ray, normal);
  // With no wall seen through it, only the lamp shows its form.
  let form = select(0.85 + 0.25 * dot(normal, TO_LAMP), 1.0, scene.thickness > 0);
  let colour = mix(mix(form * body, seenAlong(point.at, mirrored, vec2f(1)), fresnel), vec3f(1), glint(mirrored));
  let line = 1 - smoothstep(0.6, 2.2, point.at.z / max(fwidth(point.at.z), 1e-6));
  return vec4f(saturate(mix(colour, CONTACT_LINE, select(0.0, 0.85 * line, scene.thickness > 0))), 1);
}

@vertex fn sheerVertex(@location(0) at: vec3f, @location(1) normal: vec3f) -> Point {
  var clip = scene.toClip * vec4f(at, 1);
  // It may lie on a solid that it wets, and must be in front.
  clip.z -= 2e-5 * clip.w;
  return Point(clip, at, normal);
}

// A bath, through which the solids in it are seen. Its slopes are stressed, since most of it is level.
@fragment fn sheerFragment(point: Point) -> @location(0) vec4f {
  let normal = normalize(point.normal);
  let ray = normalize(point.at - scene.eye);
  let lit = smoothstep(-0.3, 1.1, dot(normal, TO_LAMP)) * sqrt(saturate(-dot(ray, normal)) + 0.3);
  let colour = mix(mix(0.7 * WATER, vec3f(0.4, 0.74, 1), lit), vec3f(1), 0.7 * glint(reflect(ray, normal)));
  return 0.55 * vec4f(colour, 1);
}
