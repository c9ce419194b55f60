/** A 32-bit hash of two whole numbers, each bit of which depends on all of theirs. */
function hash(a: number, b: number): number {
  let h = Math.imul(a ^ (a >>> 16), 0x9e3779b1) + b + 1;
  h = Math.imul(h ^ (h >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return (h ^ (h >>> 16)) >>> 0;
}

function firstPrimes(count: number): number[] {
  // By Rosser's bound, the k-th prime is below k (ln k + ln ln k) from k = 6 on.
  const k = Math.max(count, 6);
  const composite = new Uint8Array(Math.ceil(k * Math.log(k * Math.log(k))));
  const primes: number[] = [];
  for (let candidate = 2; primes.length < count; candidate++) {
    if (composite[candidate]) continue;
    primes.push(candidate);
    for (let multiple = candidate * candidate; multiple < composite.length; multiple += candidate) {
      composite[multiple] = 1;
    }
  }
  return primes;
}

/** Digits down to this weight are scrambled. */
const RESOLUTION = 2 ** -40;

/**
 * Halton's low-discrepancy sequence in the unit cube. Each digit d becomes (a·d + b) mod its base, for random a and b,
 * without which the early points lie along lines in all but the first few dimensions. A point depends on nothing but
 * the seed and its index, so more starts only add to the earlier ones.
 */
export class ScrambledHalton {
  private readonly bases: number[];

  constructor(
    dimension: number,
    private readonly seed: number,
  ) {
    this.bases = firstPrimes(dimension);
  }

  /** One coordinate of a point, in [0, 1). */
  coordinate(index: number, axis: number): number {
    const base = this.bases[axis];
    let random = hash(this.seed, axis);
    let sum = 0;
    for (let rest = index, weight = 1 / base; weight > RESOLUTION; rest = Math.floor(rest / base), weight /= base) {
      const [a, b] = [1 + (hash(random, 0) % (base - 1)), hash(random, 1) % base];
      sum += weight * ((a * (rest % base) + b) % base);
      random = hash(random, 2);
    }
    return sum;
  }
}
