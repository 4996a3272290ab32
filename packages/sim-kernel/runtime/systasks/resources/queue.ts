// A queue of jobs of the stochastic analysis tasks, with its statistics (17.6).

interface Job {
  readonly id: number;
  readonly information: number;
  readonly arrival: number;
}

/** All times are in ticks. */
export class Queue {
  private readonly jobs: Job[] = [];
  private arrivals = 0;
  private firstArrival = 0;
  private lastArrival = 0;
  private longest = 0;
  private shortestWait = NaN;
  private finishedWaits = 0;

  constructor(
    private readonly lastInFirstOut: boolean,
    private readonly capacity: number,
  ) {}

  get isFull(): boolean {
    return this.jobs.length >= this.capacity;
  }

  add(job: Job): void {
    if (this.arrivals++ === 0) this.firstArrival = job.arrival;
    this.lastArrival = job.arrival;
    this.longest = Math.max(this.longest, this.jobs.push(job));
  }

  remove(now: number): Job | undefined {
    const job = this.lastInFirstOut ? this.jobs.pop() : this.jobs.shift();
    if (!job) return undefined;
    const wait = now - job.arrival;
    this.finishedWaits += wait;
    if (!(this.shortestWait <= wait)) this.shortestWait = wait;
    return job;
  }

  /** A statistic by its code in table 17-15; NaN if it has no value yet. */
  statistic(code: number, now: number, ticksToUnits: (ticks: number) => number): number {
    switch (code) {
      case 1:
        return this.jobs.length;
      case 2:
        if (this.arrivals < 2) return NaN;
        return ticksToUnits((this.lastArrival - this.firstArrival) / (this.arrivals - 1));
      case 3:
        return this.longest;
      case 4:
        return ticksToUnits(this.shortestWait);
      case 5:
        return ticksToUnits(now - (this.jobs[0]?.arrival ?? NaN));
      case 6: {
        const waits = this.jobs.reduce((sum, job) => sum + now - job.arrival, this.finishedWaits);
        return ticksToUnits(waits / this.arrivals);
      }
      default:
        return NaN;
    }
  }
}
