// A stretch of the kernels' memory that is handed out round and round, so that it always holds the latest entries.

export class Ring<Key extends object, Entry> {
  private readonly known = new WeakMap<Key, { start: number; entry: Entry }>();
  /** All bytes handed out so far. */
  private head = 0;

  constructor(
    private readonly base: number,
    readonly capacity: number,
  ) {}

  /** Undefined once later entries have taken its place. */
  find(key: Key): Entry | undefined {
    const found = this.known.get(key);
    return found && this.head <= found.start + this.capacity ? found.entry : undefined;
  }

  /** `bytes` is a multiple of 16, and no more than the capacity. */
  add(key: Key, bytes: number, fill: (address: number) => Entry): Entry {
    const used = this.head % this.capacity;
    const start = used + bytes > this.capacity ? this.head - used + this.capacity : this.head;
    this.head = start + bytes;
    const entry = fill(this.base + (start % this.capacity));
    this.known.set(key, { start, entry });
    return entry;
  }
}
