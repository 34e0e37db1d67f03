// Surface Evolver's model of a chip on solder joints that are pinned on round pads. As optimizing parameters its pose
// stalls some percent short, so the script takes Newton's steps on it, with a stiffness that it measures on the first mesh.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface Assembly {
  joints: { x: number; y: number; volume: number }[];
  padRadius: number;
  /** Of the chip's underside, at the start. */
  gap: number;
  thickness: number;
  /** It presses down at the chip's middle. */
  load: number;
  /** Where the chip starts: off its place along x and y, and turned about z by so many degrees. */
  start: [x: number, y: number, turn: number];
}

/** The height of the chip's middle, and its turns about x and y in degrees. */
export interface Rest {
  height: number;
  tilt: number[];
}

const SIDES = 6;

/** Where a point of the chip is, from its place (a, b, c) about the middle. */
function onChip(a: string, b: string, c: number): string {
  const [y, z] = [`(${b})*cos(rx) - (${c})*sin(rx)`, `(${b})*sin(rx) + (${c})*cos(rx)`];
  const x = `(${a})*cos(ry) + (${z})*sin(ry)`;
  return `x1: px + (${x})*cos(rz) - (${y})*sin(rz)
x2: py + (${x})*sin(rz) + (${y})*cos(rz)
x3: pz - (${a})*sin(ry) + (${z})*cos(ry)`;
}

function scriptOf({ joints, padRadius: r, gap, thickness, load, start }: Assembly, levels: number): string {
  const pose = { px: start[0], py: start[1], pz: gap + thickness / 2, rx: 0, ry: 0, rz: (start[2] * Math.PI) / 180 };
  const head = Object.entries(pose).map(([name, value]) => `parameter ${name} = ${value}`);
  head.push(`parameter pressing = ${load}`, `parameter half = ${thickness / 2}`, `parameter levels = ${levels}`);
  const [vertices, edges, faces, bodies] = [[], [], [], []] as string[][];
  for (const [j, { x, y, volume }] of joints.entries()) {
    const [low, high, hub, first] = [3 * j + 2, 3 * j + 3, 3 * j + 4, 100 * (j + 1)];
    head.push(`boundary ${low} parameters 1\nx1: ${x} + ${r}*cos(p1)\nx2: ${y} + ${r}*sin(p1)\nx3: 0`);
    head.push(`boundary ${high} parameters 1\n${onChip(`${x} + ${r}*cos(p1)`, `${y} + ${r}*sin(p1)`, -thickness / 2)}`);
    head.push(`boundary ${hub} parameters 1\n${onChip(`${x}`, `${y}`, -thickness / 2)}`);
    vertices.push(`${first + 50} 0 boundary ${hub} fixed`);
    const own: number[] = [];
    for (let k = 0; k < SIDES; k++) {
      const [a, b, angle] = [first + k, first + ((k + 1) % SIDES), (2 * Math.PI * k) / SIDES];
      vertices.push(`${a} ${angle} boundary ${low} fixed`, `${a + 10} ${angle} boundary ${high} fixed`);
      edges.push(`${a} ${a} ${b} boundary ${low} fixed`, `${a + 10} ${a + 10} ${b + 10} boundary ${high} fixed`);
      edges.push(`${a + 20} ${a} ${a + 10}`, `${a + 30} ${a + 10} ${first + 50} fixed no_refine`);
      faces.push(`${a} ${a} ${b + 20} ${-a - 10} ${-a - 20}`);
      // The upper pad closes the body. The lower adds nothing to its volume.
      faces.push(`${a + 10} ${a + 10} ${b + 30} ${-a - 30} fixed no_refine tension 0`);
      own.push(a, a + 10);
    }
    bodies.push(`${j + 1} ${own.join(' ')} volume ${volume}`);
  }
  const lists = Object.entries({ vertices, edges, faces, bodies }).map(
    ([name, lines]) => `${name}\n${lines.join('\n')}`,
  );
  return [...head, ...lists, readFileSync(new URL('./chip-on-joints.cmd', import.meta.url))].join('\n');
}

/** One rest for each level, which halves the edges. */
export function evolveChip(assembly: Assembly, levels: number): { rests: Rest[]; seconds: number } {
  const folder = mkdtempSync(join(tmpdir(), 'sessile-evolver-'));
  writeFileSync(join(folder, 'chip.fe'), scriptOf(assembly, levels));
  const start = performance.now();
  const { status, stderr, error } = spawnSync('evolver', ['-x', 'chip.fe'], {
    cwd: folder,
    encoding: 'utf8',
    input: '',
  });
  const seconds = (performance.now() - start) / 1000;
  rmSync(folder, { recursive: true });
  if (status !== 0) throw new Error(`Surface Evolver failed: ${error ?? stderr}`);
  const rests = [...stderr.matchAll(/^measured (.*)$/gm)].map(([, line]) => {
    const [height, ...tilt] = line.split(' ').map(Number);
    return { height, tilt };
  });
  return { rests, seconds };
}
