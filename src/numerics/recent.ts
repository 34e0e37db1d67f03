// A weak cache that also forgets what has not been asked for lately, so that thousands of drops at rest hold none of it.

export class Recent<Key extends object, Value> {
  private young = new WeakMap<Key, Value>();
  private old = new WeakMap<Key, Value>();
  private bytes = 0;

  /** It holds about twice `budget` bytes at most, and always the last two values. */
  constructor(
    private readonly budget: number,
    private readonly make: (key: Key) => Value,
    private readonly bytesOf: (value: Value) => number,
  ) {}

  get(key: Key): Value {
    const known = this.young.get(key);
    if (known) return known;
    const value = this.old.get(key) ?? this.make(key);
    if (this.bytes > this.budget) [this.old, this.young, this.bytes] = [this.young, new WeakMap(), 0];
    this.young.set(key, value);
    this.bytes += this.bytesOf(value);
    return value;
  }
}
