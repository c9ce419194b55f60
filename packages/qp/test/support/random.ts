/** A seeded source of random numbers: a counter through an integer hash. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = seed >>> 0;
  }

  /** In [0, 1). */
  uniform(): number {
    this.state = (this.state + 0x9e3779b9) >>> 0;
    let z = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
    return ((z ^ (z >>> 16)) >>> 0) / 2 ** 32;
  }

  signed(): number {
    return 2 * this.uniform() - 1;
  }

  /** From `least` to `most`, both included. */
  integer(least: number, most: number): number {
    return least + Math.floor(this.uniform() * (most - least + 1));
  }

  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  /** Between 10^−decades and 10^decades. */
  magnitude(decades: number): number {
    return 10 ** (decades * this.signed());
  }

  permutation(length: number): number[] {
    const keys = Array.from({ length }, () => this.uniform());
    return keys.map((_, i) => i).sort((a, b) => keys[a] - keys[b]);
  }
}
