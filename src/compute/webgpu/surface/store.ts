// The meshes and positions that stay on the device from step to step.

import { USAGE } from '../flags.js';
import { checkFits, largestArray } from '../memory.js';

/** One connected piece. It has two sides of positions: a step reads one and writes the other. */
export interface Slot {
  readonly nodeCount: number;
  readonly elementCount: number;
  /** Its first node and element in the buffers. They change as those are packed. */
  nodes: number;
  elements: number;
}

export type Side = 0 | 1;

const NODE_BYTES = 16;
const ELEMENT_BYTES = 24;
/** Each new mesh takes fresh room, so this many pass between two packings. */
const HEADROOM = 3;

export const firstNodeOf = (slot: Slot, side: Side): number => slot.nodes + side * slot.nodeCount;

export class SurfaceStore {
  private readonly slots = new Set<Slot>();
  private held?: { nodes: GPUBuffer; elements: GPUBuffer };
  private readonly used = { nodes: 0, elements: 0 };

  constructor(private readonly device: GPUDevice) {}

  get buffers(): { nodes?: GPUBuffer; elements?: GPUBuffer } {
    return this.held ?? {};
  }

  /** Four words for each node go to side 0, and six for each element. */
  add(nodes: Int32Array<ArrayBuffer>, elements: Int32Array): Slot {
    const { used } = this;
    const slot = { nodeCount: nodes.length / 4, elementCount: elements.length / 6, nodes: 0, elements: 0 };
    let { held } = this;
    if (
      !held ||
      NODE_BYTES * (used.nodes + 2 * slot.nodeCount) > held.nodes.size ||
      ELEMENT_BYTES * (used.elements + slot.elementCount) > held.elements.size
    ) {
      held = this.packed(slot);
    }
    this.place(slot);
    this.slots.add(slot);
    this.device.queue.writeBuffer(held.nodes, NODE_BYTES * slot.nodes, nodes);
    this.device.queue.writeBuffer(held.elements, ELEMENT_BYTES * slot.elements, elements as Int32Array<ArrayBuffer>);
    return slot;
  }

  remove(slot: Slot): void {
    this.slots.delete(slot);
  }

  /** Copies one side's nodes into a buffer. */
  copy(encoder: GPUCommandEncoder, slot: Slot, side: Side, target: GPUBuffer, firstNode: number): void {
    const [from, to, bytes] = [firstNodeOf(slot, side), firstNode, slot.nodeCount].map((nodes) => NODE_BYTES * nodes);
    encoder.copyBufferToBuffer(this.held?.nodes as GPUBuffer, from, target, to, bytes);
  }

  release(): void {
    this.held?.nodes.destroy();
    this.held?.elements.destroy();
    this.held = undefined;
    this.slots.clear();
  }

  private place(slot: Slot): void {
    Object.assign(slot, this.used);
    this.used.nodes += 2 * slot.nodeCount;
    this.used.elements += slot.elementCount;
  }

  /** Moves the slots into new buffers, with room for one more. */
  private packed(coming: Slot): { nodes: GPUBuffer; elements: GPUBuffer } {
    const { device, held: old, slots } = this;
    const create = (name: string, bytesOf: (slot: Slot) => number): GPUBuffer => {
      const words = [...slots, coming].reduce((sum, slot) => sum + bytesOf(slot) / 4, 0);
      checkFits(device, words);
      return device.createBuffer({
        label: `sessile ${name}`,
        size: 4 * Math.min(HEADROOM * words, largestArray(device)),
        usage: USAGE.storage | USAGE.copySource | USAGE.copyTarget,
      });
    };
    const nodeBytes = ({ nodeCount }: Slot): number => 2 * NODE_BYTES * nodeCount;
    const elementBytes = ({ elementCount }: Slot): number => ELEMENT_BYTES * elementCount;
    const held = { nodes: create('nodes', nodeBytes), elements: create('elements', elementBytes) };
    this.used.nodes = this.used.elements = 0;
    const encoder = device.createCommandEncoder();
    for (const slot of old ? slots : []) {
      const [nodes, elements] = [NODE_BYTES * slot.nodes, ELEMENT_BYTES * slot.elements];
      const from = old as typeof held;
      this.place(slot);
      encoder.copyBufferToBuffer(from.nodes, nodes, held.nodes, NODE_BYTES * slot.nodes, nodeBytes(slot));
      encoder.copyBufferToBuffer(
        from.elements,
        elements,
        held.elements,
        ELEMENT_BYTES * slot.elements,
        elementBytes(slot),
      );
    }
    device.queue.submit([encoder.finish()]);
    old?.nodes.destroy();
    old?.elements.destroy();
    this.held = held;
    return held;
  }
}
