// Decides which of the requests that wait for a driver goes next.
import type { Pending } from "../../sim-kernel/index.js";
import type { Random } from "../random/index.js";

/** @internal One run of a sequence, as it competes for the driver. */
export interface Requester {
  readonly parent?: Requester;
  readonly priority: number;
  readonly weight: number;
  readonly background: boolean;
}

/** @internal A request to send an item, or to lock the driver. */
export interface Request<T> {
  readonly requester: Requester;
  readonly payload: T;
}

/** How a driver chooses among requests of the same priority: oldest first, or by weight. */
export type Arbitration = "fifo" | "random";

/** @internal */
export class Arbiter<T> {
  /** Oldest first, for each priority. */
  private readonly waiting = new Map<number, Set<Request<T>>>();
  /** Who holds the driver, innermost last. */
  private readonly locks: Requester[] = [];

  constructor(private readonly random: Random) {}

  add(request: Request<T>): Pending {
    const { priority } = request.requester;
    const peers = this.waiting.get(priority) ?? new Set();
    this.waiting.set(priority, peers.add(request));
    return { cancel: () => void peers.delete(request) };
  }

  /** Until it unlocks, only this requester and those that it starts are served. */
  lock(requester: Requester): void {
    this.locks.push(requester);
  }

  unlock(requester: Requester): void {
    if (this.locks.includes(requester)) this.locks.splice(this.locks.indexOf(requester), 1);
  }

  /** Removes and returns the winner. */
  take(arbitration: Arbitration): Request<T> | undefined {
    let winner: Request<T> | undefined;
    for (const [priority, peers] of this.waiting) {
      if (winner && winner.requester.priority > priority) continue;
      winner = (arbitration === "fifo" ? this.oldest(peers) : this.draw(peers)) ?? winner;
    }
    if (winner) this.waiting.get(winner.requester.priority)!.delete(winner);
    return winner;
  }

  private oldest(peers: Set<Request<T>>): Request<T> | undefined {
    for (const request of peers) if (this.admits(request.requester)) return request;
    return undefined;
  }

  /** Each requester enters with its oldest request, so that its own items stay in order. */
  private draw(peers: Set<Request<T>>): Request<T> | undefined {
    const entries = new Map<Requester, [Request<T>, number]>();
    for (const request of peers) {
      const { requester } = request;
      if (!entries.has(requester) && this.admits(requester))
        entries.set(requester, [request, requester.weight]);
    }
    return entries.size > 0 ? this.random.weighted([...entries.values()]) : undefined;
  }

  private admits(requester: Requester | undefined): boolean {
    const holder = this.locks.at(-1);
    while (requester && requester !== holder) requester = requester.parent;
    return requester === holder;
  }
}
