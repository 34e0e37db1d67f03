// A stretch of the kernels' memory that is handed out round and round, so that it always holds the latest entries.

export class Ring<Key extends object, Entry> {
  /** Where the oldest entry in use starts. Finding or adding one lowers it, and its user puts it back. */
  pin = Infinity;
  private readonly known = new WeakMap<Key, { start: number; entry: Entry }>();
  /** All bytes handed out so far. */
  private head = 0;

  constructor(
    private readonly base: number,
    readonly capacity: number,
  ) {}

  /** False once later entries have taken its place. */
  has(key: Key): boolean {
    return this.head <= (this.known.get(key)?.start ?? -Infinity) + this.capacity;
  }

  find(key: Key): Entry | undefined {
    const found = this.known.get(key);
    if (!found || this.head > found.start + this.capacity) return undefined;
    this.pin = Math.min(this.pin, found.start);
    return found.entry;
  }

  /** `bytes` is a multiple of 16. Undefined where that would overwrite an entry in use. */
  add(key: Key, bytes: number, fill: (address: number) => Entry): Entry | undefined {
    if (bytes > this.capacity) return undefined;
    const used = this.head % this.capacity;
    const start = used + bytes > this.capacity ? this.head - used + this.capacity : this.head;
    if (start + bytes > this.pin + this.capacity) return undefined;
    this.head = start + bytes;
    this.pin = Math.min(this.pin, start);
    const entry = fill(this.base + (start % this.capacity));
    this.known.set(key, { start, entry });
    return entry;
  }
}
