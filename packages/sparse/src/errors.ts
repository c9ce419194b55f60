/** Bad input to a function of this package. The message names the entry. */
export class SparseError extends Error {
  override name: string = "SparseError";
}

/** A factor, or the work of ordering one, that does not fit in memory. Nothing has been allocated for it. */
export class FactorTooLargeError extends SparseError {
  override name: string = "FactorTooLargeError";
  /** What it would take. */
  readonly bytes: number;

  constructor(what: string, bytes: number, limit: number) {
    const inMiB = (amount: number): string => `${Math.ceil(amount / 2 ** 20).toLocaleString("en-US")} MiB`;
    super(`${what} would take ${inMiB(bytes)}; the limit is ${inMiB(limit)}`);
    this.bytes = bytes;
  }
}

export function checkLength(name: string, array: ArrayLike<number>, length: number): void {
  if (array?.length !== length) throw new SparseError(`${name} has ${array?.length ?? "no"} entries, not ${length}`);
}
