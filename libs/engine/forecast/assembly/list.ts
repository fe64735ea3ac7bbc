/** Items side by side in memory. It knows no length, so whoever reserves one says why it is long enough. */
@unmanaged
export class List<Item> {
  [key: number]: Item;

  /** The list that begins at this place in the present one. */
  @inline
  from(at: i32): List<Item> {
    return changetype<List<Item>>(changetype<usize>(this) + at * sizeof<Item>());
  }

  @inline
  @operator('[]')
  private get(at: i32): Item {
    return load<Item>(changetype<usize>(this.from(at)));
  }

  @inline
  @operator('[]=')
  private set(at: i32, item: Item): void {
    store<Item>(changetype<usize>(this.from(at)), item);
  }
}

/** Records side by side in memory, likewise. */
@unmanaged
export class Records<Item> {
  [key: number]: Item;

  @inline
  @operator('[]')
  private get(at: i32): Item {
    return changetype<Item>(changetype<usize>(this) + at * offsetof<Item>());
  }
}

export function reserveList<Item>(length: i32): List<Item> {
  return changetype<List<Item>>(heap.alloc(length * sizeof<Item>()));
}

export function reserveRecords<Item>(length: i32): Records<Item> {
  return changetype<Records<Item>>(heap.alloc(length * offsetof<Item>()));
}
