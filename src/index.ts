// The library, for browsers and bundlers. Nothing that it imports needs Node.

export type { DeviceBuffers } from './compute/webgpu/device-buffers.js';
export { BackendError, DeviceLostError, InputError } from './errors.js';
export type { FileLoader, TriangleMesh } from './scene/files.js';
export type {
  Changes,
  Scene,
  SceneAngle,
  SceneDrop,
  SceneGravity,
  SceneLayout,
  ScenePatch,
  SceneStage,
  SceneSubstrate,
} from './scene/schema.js';
export type { SceneFile } from './scene/setup.js';
export type { State } from './scene/state.js';
export type { SimulationOptions } from './simulation/assemble.js';
export type { Checkpoint } from './simulation/checkpoint.js';
export { type RunOptions, Simulation, type StepOptions } from './simulation/simulation.js';
export type { Summary, SummaryDrop, SummaryStage } from './simulation/summary.js';
export type { VertexBuffers } from './simulation/vertex-buffer.js';
export type { Pixels } from './solid/pattern/mask.js';
export type { CellGrid, Pattern } from './solid/pattern/pattern.js';
export type { ContactState, DropMesh, LimitEvent, Progress, Status, TopologyEvent } from './solve/outcome.js';
