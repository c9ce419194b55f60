/** The entries of one column of a matrix. A `Map` would take several times the memory for a file of millions. */
export class SparseColumn {
  /** Index and value in turn. */
  readonly #pairs: number[] = [];
  /** A bit for each index that has its entry. */
  #taken = new Uint8Array(0);

  /** Returns false, and adds nothing, when the index has an entry already. */
  add(index: number, value: number): boolean {
    const byte = index >> 3;
    const bit = 1 << (index & 7);
    if (byte >= this.#taken.length) {
      const larger = new Uint8Array(2 * byte + 1);
      larger.set(this.#taken);
      this.#taken = larger;
    }
    if (this.#taken[byte] & bit) return false;
    this.#taken[byte] |= bit;
    this.#pairs.push(index, value);
    return true;
  }

  forEach(visit: (index: number, value: number) => void): void {
    for (let k = 0; k < this.#pairs.length; k += 2) visit(this.#pairs[k], this.#pairs[k + 1]);
  }
}
