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
/** A drop has its old mesh and its new one at once, and they grow. */
const HEADROOM = 3.5;

type Counts = Readonly<Record<'nodes' | 'elements', number>>;
const NONE: Counts = { nodes: 0, elements: 0 };
const endOf = (start: Counts, { nodeCount, elementCount }: Slot): Counts => ({
  nodes: start.nodes + 2 * nodeCount,
  elements: start.elements + elementCount,
});

export const firstNodeOf = (slot: Slot, side: Side): number => slot.nodes + side * slot.nodeCount;

export class SurfaceStore {
  private readonly slots = new Set<Slot>();
  private held?: { nodes: GPUBuffer; elements: GPUBuffer };
  /** The room in which the next slots go. */
  private free: Record<'from' | 'to', Counts> = { from: NONE, to: NONE };

  constructor(private readonly device: GPUDevice) {}

  get buffers(): { nodes?: GPUBuffer; elements?: GPUBuffer } {
    return this.held ?? {};
  }

  /** Four words for each node go to side 0, and six for each element. */
  add(nodes: Int32Array<ArrayBuffer>, elements: Int32Array): Slot {
    const slot = { nodeCount: nodes.length / 4, elementCount: elements.length / 6, nodes: 0, elements: 0 };
    if (!this.fits(slot)) this.free = this.roomBesideSlots();
    const held = this.held && this.fits(slot) ? this.held : this.packed(slot);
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
    this.free = { from: NONE, to: NONE };
    this.slots.clear();
  }

  private fits(slot: Slot): boolean {
    const [end, { to }] = [endOf(this.free.from, slot), this.free];
    return end.nodes <= to.nodes && end.elements <= to.elements;
  }

  private place(slot: Slot): void {
    Object.assign(slot, this.free.from);
    this.free.from = endOf(slot, slot);
  }

  /** New buffers are dear, and the meshes of one large drop can go round and round in the old. */
  private roomBesideSlots(): Record<'from' | 'to', Counts> {
    const slots = [...this.slots];
    const first = slots.reduce((least, slot) => (slot.nodes < least.nodes ? slot : least), slots[0]);
    if (!first || first.nodes > 0) return { from: NONE, to: first ? { ...first } : this.capacity };
    const last = slots.reduce((most, slot) => (slot.nodes > most.nodes ? slot : most));
    return { from: endOf(last, last), to: this.capacity };
  }

  private get capacity(): Counts {
    const { held } = this;
    return held ? { nodes: held.nodes.size / NODE_BYTES, elements: held.elements.size / ELEMENT_BYTES } : NONE;
  }

  /** Moves the slots into new buffers, with room for one more. */
  private packed(coming: Slot): { nodes: GPUBuffer; elements: GPUBuffer } {
    const { device, held: old, slots } = this;
    const create = (name: string, bytesOf: (slot: Slot) => number): GPUBuffer => {
      const words = [...slots, coming].reduce((sum, slot) => sum + bytesOf(slot) / 4, 0);
      checkFits(device, words);
      return device.createBuffer({
        label: `sessile ${name}`,
        size: 4 * Math.min(Math.ceil(HEADROOM * words), largestArray(device)),
        usage: USAGE.storage | USAGE.copySource | USAGE.copyTarget,
      });
    };
    const nodeBytes = ({ nodeCount }: Slot): number => 2 * NODE_BYTES * nodeCount;
    const elementBytes = ({ elementCount }: Slot): number => ELEMENT_BYTES * elementCount;
    const held = { nodes: create('nodes', nodeBytes), elements: create('elements', elementBytes) };
    this.held = held;
    this.free = { from: NONE, to: this.capacity };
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
    return held;
  }
}
