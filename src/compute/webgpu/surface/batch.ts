// Where each piece of a batch has its workgroups and its share of the arrays.

import { FINDINGS_WORDS, groupsFor, type Header, type Task, THREADS } from './plan.js';
import { firstNodeOf, type Side, type Slot } from './store.js';

export interface Piece {
  slot: Slot;
  /** That which holds its positions. */
  side: Side;
  rimCount: number;
  /** The fields of its task that do not depend on the batch. */
  task: Task;
}

/** As in wall.wgsl. */
export const FAN = 16;

export interface Placed extends Task {
  groups: number[];
  findings: number;
  moved: number;
  work: number;
  rim: number;
  balls: number;
}

export class Batch {
  readonly tasks: Placed[] = [];
  readonly header: Required<Pick<Header, 'stride' | 'rims' | 'volumes' | 'rimReport' | 'elementGroups'>>;
  readonly nodeGroups: number;
  /** Vectors. */
  readonly givenLength: number;

  constructor(readonly pieces: readonly Piece[]) {
    const rims = pieces.reduce((sum, { rimCount }) => sum + rimCount, 0);
    let [nodeGroups, elementGroups, rim, balls] = [0, 0, 0, 2 * rims];
    for (const [p, { slot, side, rimCount, task }] of pieces.entries()) {
      const { nodeCount, elementCount, elements } = slot;
      this.tasks.push({
        ...task,
        ...{ nodeCount, elementCount, elements, rim, rimCount, balls },
        groups: [nodeGroups, elementGroups],
        // The report's first word is the number of sources.
        findings: 1 + FINDINGS_WORDS * p,
        nodes: firstNodeOf(slot, side),
        moved: firstNodeOf(slot, side ? 0 : 1),
        work: THREADS * nodeGroups,
      });
      nodeGroups += groupsFor(nodeCount);
      elementGroups += groupsFor(elementCount);
      rim += rimCount;
      balls += Math.ceil(rimCount / FAN) + Math.ceil(rimCount / FAN ** 2);
    }
    const volumes = 1 + FINDINGS_WORDS * pieces.length;
    this.header = {
      stride: THREADS * nodeGroups,
      rims,
      volumes,
      rimReport: volumes + 4 * elementGroups,
      elementGroups,
    };
    this.nodeGroups = nodeGroups;
    this.givenLength = balls;
  }
}
