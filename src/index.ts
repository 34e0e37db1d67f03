// The library, for browsers and bundlers. Nothing that it imports needs Node.

export type { DropMesh, Progress, Status, TopologyEvent } from './dynamics/outcome.js';
export { BackendError, DeviceLostError, InputError } from './errors.js';
export type { SimulationOptions } from './scene/assemble.js';
export type { Checkpoint } from './scene/checkpoint.js';
export type { FileLoader, TriangleMesh } from './scene/files.js';
export type { Changes, Scene, SceneDrop, SceneGravity, ScenePatch, SceneSubstrate } from './scene/schema.js';
export type { SceneFile } from './scene/setup.js';
export { type RunOptions, Simulation } from './scene/simulation.js';
export type { State } from './scene/state.js';
export type { Summary, SummaryDrop, SummaryStage } from './scene/summary.js';
export type { VertexBuffers } from './scene/vertex-buffer.js';
export type { Pixels } from './substrate/mask.js';
export type { CellGrid, Pattern } from './substrate/pattern.js';
