// The random number algorithm of IEEE 1364-2005 17.9.3. Benches depend on its exact sequences, so
// every operation here is in the standard's order, odd as some are.

export const INT_MIN = -0x80000000;
const INT_MAX = 0x7fffffff;

export class Distributions {
  /** In a typed array, because V8 would box a field that leaves the range of small integers. */
  private readonly state = new Int32Array(1);

  constructor(seed: number) {
    this.seed = seed;
  }

  get seed(): number {
    return this.state[0];
  }

  set seed(seed: number) {
    this.state[0] = seed;
  }

  /** Any 32-bit integer: $random. */
  next(): number {
    const unit = (this.between(INT_MIN, INT_MAX) + 2147483648) / 4294967295;
    return roundDown(unit * 4294967296 - 2147483648) | 0;
  }

  /** An integer from `start` to `end`, both included. */
  uniform(start: number, end: number): number {
    if (start >= end) return start;
    if (start === INT_MIN && end === INT_MAX) return this.next();
    const real = end === INT_MAX ? this.between(start - 1, end) + 1 : this.between(start, end + 1);
    return Math.min(Math.max(roundDown(real), start), end);
  }

  normal(mean: number, deviation: number): number {
    for (;;) {
      const first = this.between(-1, 1);
      const second = this.between(-1, 1);
      const square = first * first + second * second;
      if (square < 1 && square !== 0) {
        return first * Math.sqrt((-2 * Math.log(square)) / square) * deviation + mean;
      }
    }
  }

  exponential(mean: number): number {
    const unit = this.between(0, 1);
    return unit === 0 ? 0 : -Math.log(unit) * mean;
  }

  poisson(mean: number): number {
    const limit = Math.exp(-mean);
    let count = 0;
    for (let product = this.between(0, 1); limit < product; product *= this.between(0, 1)) count++;
    return count;
  }

  chiSquare(freedom: number): number {
    let sum = freedom % 2 === 1 ? this.normal(0, 1) ** 2 : 0;
    for (let degree = 2; degree <= freedom; degree += 2) sum += 2 * this.exponential(1);
    return sum;
  }

  student(freedom: number): number {
    const root = Math.sqrt(this.chiSquare(freedom) / freedom);
    return this.normal(0, 1) / root;
  }

  erlang(stages: number, mean: number): number {
    let product = 1;
    for (let stage = 0; stage < stages; stage++) product *= this.between(0, 1);
    return (-mean * Math.log(product)) / stages;
  }

  /** Steps the seed, and scales its top 23 bits, taken as the fraction of a float, to a range. */
  private between(start: number, end: number): number {
    const seed = (Math.imul(this.state[0] || 259341593, 69069) + 1) | 0;
    this.state[0] = seed;
    const float = 1 + (seed >>> 9) / 0x800000;
    return (end - start) * (float + float / 0x800000 - 1) + start;
  }
}

/** Not quite the floor: the standard takes one from a negative whole number too. */
function roundDown(real: number): number {
  return Math.trunc(real >= 0 ? real : real - 1);
}
