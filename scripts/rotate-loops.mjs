// A transform for AssemblyScript's compiler that moves the test of each loop to its end: `if (test) do … while (test)`.
//
// V8 puts a pure computation where it is first used, and lifts it out of a loop only if every way out of the loop passes
// it. A test at the top is a way out that passes nothing, so even a square root written before such a loop is taken again
// in each turn.

import { Node, NodeKind } from 'assemblyscript';

/** The fields of declarations and statements that hold further ones. */
const CHILDREN = ['statements', 'members', 'body', 'ifTrue', 'ifFalse'];

function rotated(loop) {
  const { initializer, condition, incrementor, body, range } = loop;
  const test = incrementor ? Node.createCommaExpression([incrementor, condition], range) : condition;
  const guarded = Node.createIfStatement(condition, Node.createDoStatement(body, test, range), null, range);
  return initializer ? Node.createBlockStatement([initializer, guarded], range) : guarded;
}

function visit(node) {
  for (const field of CHILDREN) {
    if (node[field]) node[field] = Array.isArray(node[field]) ? node[field].map(visit) : visit(node[field]);
  }
  const isLoop = node.kind === NodeKind.For || node.kind === NodeKind.While;
  return isLoop && node.condition && node.condition.kind !== NodeKind.True ? rotated(node) : node;
}

export const rotateLoops = {
  afterParse({ sources }) {
    for (const source of sources) if (!source.isLibrary) visit(source);
  },
};
