// Arithmetic formulas, parsed into closures. Nothing in a formula is ever run as code.

import { InputError } from '../errors.js';
import { erf } from '../numerics/normal.js';
import { LIMITS } from './limits.js';
import { quote, suggestion } from './spelling.js';

/** Takes the variables' values, in the order in which they were named. */
type Term = (values: Float64Array) => number;

export interface Formula {
  /** Allocates nothing: keep one array and refill it. May give NaN or ±∞, which the caller must check. */
  readonly evaluate: Term;
  /** The variables that occur in it. */
  readonly uses: ReadonlySet<string>;
}

/** Constants stay numbers, so that they are folded while parsing. */
type Node = number | Term;
type Binary = (a: number, b: number) => number;

const CONSTANTS = new Map(Object.entries({ pi: Math.PI, π: Math.PI, e: Math.E }));

const UNARY = new Map<string, (a: number) => number>([
  ...(
    ['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'exp', 'log', 'log10', 'sqrt'] as const
  ).map((name) => [name, Math[name]] as const),
  ...(['abs', 'floor', 'ceil', 'round', 'sign'] as const).map((name) => [name, Math[name]] as const),
  ['ln', Math.log],
  ['erf', erf],
  ['erfc', (a) => 1 - erf(a)],
  ['step', (a) => (1 + Math.sign(a)) / 2],
]);

const BINARY = new Map<string, Binary>([
  ['min', Math.min],
  ['max', Math.max],
  ['hypot', (a, b) => Math.sqrt(a * a + b * b)],
  ['atan2', Math.atan2],
  ['pow', Math.pow],
  ['mod', (a, b) => a - b * Math.floor(a / b)],
]);

/** These take two arguments or more. */
const ASSOCIATIVE = new Set(['min', 'max', 'hypot']);

const TOKEN = /(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|[\p{L}_][\p{L}\w]*|\*\*|\S/giu;
const TYPOGRAPHY: Record<string, string> = { '**': '^', '−': '-', '–': '-', '×': '*', '·': '*' };

/** Throws an InputError that gives the cause and its place; the caller adds the key. */
export function parseFormula(text: string, variables: readonly string[]): Formula {
  if (text.length > LIMITS.formulaLength) {
    throw new InputError(`the formula has ${text.length} characters, and the limit is ${LIMITS.formulaLength}`);
  }
  const parser = new Parser(text, variables);
  return { evaluate: term(parser.whole()), uses: parser.uses };
}

function term(node: Node): Term {
  return typeof node === 'number' ? () => node : node;
}

function apply(f: Binary, a: Node, b: Node): Node {
  if (typeof a === 'number' && typeof b === 'number') return f(a, b);
  const [p, q] = [term(a), term(b)];
  return (v) => f(p(v), q(v));
}

// Sums and products, the bulk of any formula, get closures of their own, which saves a call for each.
function add(a: Node, b: Node): Node {
  if (typeof a === 'number') return typeof b === 'number' ? a + b : (v) => a + b(v);
  return typeof b === 'number' ? (v) => a(v) + b : (v) => a(v) + b(v);
}

function multiply(a: Node, b: Node): Node {
  if (typeof a === 'number') return typeof b === 'number' ? a * b : (v) => a * b(v);
  return typeof b === 'number' ? (v) => a(v) * b : (v) => a(v) * b(v);
}

function power(a: Node, b: Node): Node {
  if (typeof a === 'number' || b !== 2) return apply(Math.pow, a, b);
  return (v) => {
    const base = a(v);
    return base * base;
  };
}

const divide: Binary = (a, b) => a / b;

/** Recursive descent. `^` binds tightest and to the right, so -x^2 is −(x²) and 2^3^2 is 512. */
class Parser {
  readonly uses = new Set<string>();
  private readonly tokens: { text: string; at: number }[];
  private next = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly variables: readonly string[],
  ) {
    this.tokens = Array.from(text.matchAll(TOKEN), ({ 0: word, index }) => ({
      text: Object.hasOwn(TYPOGRAPHY, word) ? TYPOGRAPHY[word] : word.toLowerCase(),
      at: index,
    }));
    this.tokens.push({ text: '', at: text.length });
  }

  whole(): Node {
    const node = this.sum();
    this.expect('', 'an operator');
    return node;
  }

  private sum(): Node {
    let node = this.product();
    for (;;) {
      if (this.take('+')) node = add(node, this.product());
      else if (this.take('-')) node = add(node, multiply(-1, this.product()));
      else return node;
    }
  }

  private product(): Node {
    let node = this.factor();
    for (;;) {
      if (this.take('*')) node = multiply(node, this.factor());
      else if (this.take('/')) node = apply(divide, node, this.factor());
      else return node;
    }
  }

  private factor(): Node {
    if (++this.depth > LIMITS.formulaNesting) this.fail(`nesting passes the limit of ${LIMITS.formulaNesting}.`);
    let node: Node;
    if (this.take('-')) node = multiply(-1, this.factor());
    else if (this.take('+')) node = this.factor();
    else {
      node = this.atom();
      if (this.take('^')) node = power(node, this.factor());
    }
    this.depth--;
    return node;
  }

  private atom(): Node {
    if (this.take('(')) {
      const node = this.sum();
      this.expect(')', '")"');
      return node;
    }
    const word = this.tokens[this.next].text;
    if (UNARY.has(word) || BINARY.has(word)) return this.call(word);
    const index = this.variables.findIndex((name) => name.toLowerCase() === word);
    if (index >= 0) {
      this.next++;
      this.uses.add(this.variables[index]);
      return (v) => v[index];
    }
    const constant = /^\.?\d/.test(word) ? Number(word) : CONSTANTS.get(word);
    if (constant !== undefined) {
      this.next++;
      return constant;
    }
    if (!/^[\p{L}_]/u.test(word)) this.unexpected('a number, a name or "("');
    const isCall = this.tokens[this.next + 1].text === '(';
    const known = isCall ? [...UNARY.keys(), ...BINARY.keys()] : [...this.variables, 'pi'];
    return this.fail(`${quote(word)} is not a known ${isCall ? 'function' : 'variable'}. ${suggestion(word, known)}`);
  }

  private call(name: string): Node {
    const start = this.next++;
    this.expect('(', `"(" after ${name}`);
    const args = [this.sum()];
    while (this.take(',')) args.push(this.sum());
    this.expect(')', '")"');
    const [unary, binary] = [UNARY.get(name), BINARY.get(name)];
    const [first] = args;
    if (unary && args.length === 1) return typeof first === 'number' ? unary(first) : (v) => unary(first(v));
    if (binary && (args.length === 2 || (args.length > 2 && ASSOCIATIVE.has(name)))) {
      return args.reduce((a, b) => apply(binary, a, b));
    }
    this.next = start;
    return this.fail(`${name} takes ${unary ? 'one argument' : 'two arguments'}, not ${args.length}.`);
  }

  private take(text: string): boolean {
    const found = this.tokens[this.next].text === text;
    if (found) this.next++;
    return found;
  }

  private expect(text: string, wanted: string): void {
    if (!this.take(text)) this.unexpected(wanted);
  }

  private unexpected(wanted: string): never {
    const { text, at } = this.tokens[this.next];
    if (/^\d,\d$/.test(this.text.slice(at - 1, at + 2))) this.fail('a decimal comma. Write a point, as in 0.5.');
    const hint = /^[\p{L}\d(]/u.test(text) && !wanted.includes('after') ? ' Write a product with *, as in 2*x.' : '';
    return this.fail(`expected ${wanted}, found ${text === '' ? 'the end' : quote(text)}.${hint}`);
  }

  private fail(cause: string): never {
    throw new InputError(`in the formula ${quote(this.text)}, at character ${this.tokens[this.next].at + 1}: ${cause}`);
  }
}
