/** Any fixed seed would do: it makes a model with random data the same model at every reading. */
const SEED = 20_011;
/** Park and Miller's minimal standard generator. Its products stay exact in a double. */
const MODULUS = 2 ** 31 - 1;
const MULTIPLIER = 48_271;

/** The draws of one model. They are not AMPL's. */
export class Random {
  private state = SEED;

  /** Strictly between 0 and 1. */
  uniform(): number {
    this.state = (this.state * MULTIPLIER) % MODULUS;
    return this.state / MODULUS;
  }

  /** By Box and Muller's transform. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }
}
