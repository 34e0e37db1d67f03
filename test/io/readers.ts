// Other people's readers for the files that we write: VTK for .vtp, and the ADMesh library for STL.

import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export interface VtpContent {
  points: number;
  triangles: number;
  lines: number;
  bounds: number[];
  area: number;
  arrays: Record<string, { finite: number; low: number; high: number }>;
}

export function readWithVtk(path: string): VtpContent {
  const script = fileURLToPath(new URL('read_vtp.py', import.meta.url));
  // Debian's VTK belongs to the system's Python, whichever comes first on the PATH.
  const { stdout, stderr, status } = spawnSync('/usr/bin/python3', [script, path], { encoding: 'utf8' });
  if (status !== 0 || stderr) throw new Error(`VTK cannot read ${path}: ${stderr}`);
  return JSON.parse(stdout);
}

/** `faults` counts open, degenerate and wrongly turned facets. */
export function readWithAdmesh(path: string): { volume: number; parts: number; faults: number } {
  const report = execFileSync('admesh', [path], { encoding: 'utf8' });
  const figure = (name: string): number => Number(new RegExp(`${name}\\s*:\\s*(\\S+)`).exec(report)?.[1]);
  const faults = ['Total disconnected facets', 'Degenerate facets', 'Facets reversed', 'Backwards edges'];
  return {
    volume: figure('Volume'),
    parts: figure('Number of parts'),
    faults: faults.reduce((sum, name) => sum + figure(name), 0),
  };
}
