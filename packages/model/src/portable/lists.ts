import { type Int, ints, larger, reals, toInt } from "./prelude.ts";

/** A list of integers that grows. Only the first `length` of its `items` count. */
export class IntList {
  items: Int32Array;
  length: Int = 0;

  constructor(capacity: Int = 16) {
    this.items = ints(capacity);
  }

  push(item: Int): void {
    if (this.length === this.items.length) this.grow(1);
    this.items[this.length++] = item;
  }

  pop(): Int {
    return this.items[--this.length];
  }

  /** Lengthens the list by items for the caller to write, and returns the place of the first. */
  extend(count: Int): Int {
    if (this.length + count > this.items.length) this.grow(count);
    this.length += count;
    return this.length - count;
  }

  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }

  private grow(count: Int): void {
    const items = ints(this.length + larger(count, this.length));
    items.set(this.view());
    this.items = items;
  }
}

/** As `IntList`, for any numbers. */
export class RealList {
  items: Float64Array;
  length: Int = 0;

  constructor(capacity: Int = 16) {
    this.items = reals(capacity);
  }

  /** Returns the item's place. */
  push(item: number): Int {
    if (this.length === this.items.length) this.grow(1);
    this.items[this.length] = item;
    return this.length++;
  }

  extend(count: Int): Int {
    if (this.length + count > this.items.length) this.grow(count);
    this.length += count;
    return this.length - count;
  }

  view(): Float64Array {
    return this.items.subarray(0, this.length);
  }

  private grow(count: Int): void {
    const items = reals(this.length + larger(count, this.length));
    items.set(this.view());
    this.items = items;
  }
}

/** Sorts the items from `start` on by Shell's method, which for a short row is plain insertion. */
export function sortTail(list: IntList, start: Int): void {
  const items = list.items;
  const end = list.length;
  let gap: Int = 1;
  while (8 * gap < end - start) gap = 3 * gap + 1;
  for (; gap > 0; gap = toInt(gap / 3)) {
    for (let k = start + gap; k < end; k++) {
      const item = items[k];
      let to = k;
      for (; to - gap >= start && items[to - gap] > item; to -= gap) items[to] = items[to - gap];
      items[to] = item;
    }
  }
}

/** The place of an item in an ascending array, or −1. */
export function placeOf(sorted: Int32Array, length: Int, item: Int): Int {
  let low: Int = 0;
  for (let high = length; low < high; ) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < item) low = middle + 1;
    else high = middle;
  }
  return low < length && sorted[low] === item ? low : -1;
}

/** A stable counting sort of the items by `keys[item]`, each below `keyCount`. */
export function sortByKey(items: Int32Array, keys: Int32Array, keyCount: Int): Int32Array {
  if (keyCount <= 1) return items;
  const next = ints(keyCount + 1);
  for (let k = 0; k < items.length; k++) next[keys[items[k]] + 1]++;
  for (let key = 1; key < keyCount; key++) next[key] += next[key - 1];
  const sorted = ints(items.length);
  for (let k = 0; k < items.length; k++) {
    const key = keys[items[k]];
    sorted[next[key]] = items[k];
    next[key]++;
  }
  return sorted;
}

/** 0, 1, …, count − 1. */
export function range(count: Int): Int32Array {
  const items = ints(count);
  for (let k = 0; k < count; k++) items[k] = k;
  return items;
}
