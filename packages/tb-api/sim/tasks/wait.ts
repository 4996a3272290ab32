// One `await` of a trigger by a task.
import type { Pending } from "../../../sim-kernel/index.js";
import { addAwaiter, userFrames } from "../../../support/stack.js";
import type { Task } from "./task.js";
import { NOTHING_PENDING, type Sink, type Trigger } from "./trigger.js";

/** @internal What was passed to `then`. */
export type Handler = ((value: never) => unknown) | null | undefined;

/**
 * @internal It is also what the trigger's `then` returns. `await` ignores that, so the promise of
 * the handler's result is made only if somebody asks.
 */
export class Wait implements Sink<unknown>, PromiseLike<unknown> {
  state: "armed" | "fired" | "failed" | "resumed" = "armed";
  pending: Pending = NOTHING_PENDING;
  /** Its place in the task's list of waits. */
  index = 0;
  private value: unknown = undefined;
  private result: Promise<unknown> | undefined = undefined;
  private settleResult: ((result: unknown) => void) | undefined = undefined;

  constructor(
    public task: Task<unknown>,
    readonly trigger: Trigger<unknown>,
    readonly onFired: Handler,
    private readonly onFailed: Handler,
    readonly since: number,
    readonly timed: boolean,
  ) {}

  fire(value: unknown): void {
    if (this.state !== "armed") return;
    this.state = "fired";
    this.value = value;
    this.trigger.scheduler.makeReady(this);
  }

  fail(error: unknown): void {
    if (this.state !== "armed") return;
    this.fire(error);
    this.state = "failed";
  }

  /** Makes it throw, even if it has fired and only waits for its turn. */
  abort(error: unknown): void {
    this.pending.cancel();
    this.fail(error);
    this.state = "failed";
    this.value = error;
  }

  /** Calls the handler, which lets the awaiting function go on. */
  resume(): void {
    if (this.state === "failed") this.resumeWithError();
    else this.callHandler();
  }

  /** Apart from `resume`, where its closure would cost an allocation at every `await`. */
  private resumeWithError(): void {
    const { value, onFired, trigger } = this;
    const throws = !this.task.cancelled && value instanceof Error;
    // A timeout, or an error of real I/O, arose in no line of the user's: it gets that of the await.
    if (throws && onFired && userFrames(value).length === 0) {
      addAwaiter(value, onFired, trigger.madeAt, () => this.callHandler());
    } else {
      this.callHandler();
    }
  }

  private callHandler(): void {
    const failed = this.state === "failed";
    const handler = failed ? this.onFailed : this.onFired;
    this.state = "resumed";
    let result: unknown;
    try {
      if (handler) result = handler(this.value as never);
      else result = failed ? Promise.reject(this.value) : this.value;
    } catch (error) {
      result = Promise.reject(error);
    }
    if (this.settleResult) this.settleResult(result);
    else if (result !== undefined) this.result = Promise.resolve(result);
  }

  then<A, B = never>(
    onResult?: ((value: unknown) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.result ??=
      this.state === "resumed"
        ? Promise.resolve()
        : new Promise((resolve) => (this.settleResult = resolve));
    return this.result.then(onResult, onError);
  }

  catch<B>(onError: (error: unknown) => B | PromiseLike<B>): Promise<unknown> {
    return this.then(undefined, onError);
  }

  finally(onEither: () => void): Promise<unknown> {
    return this.then().finally(onEither);
  }
}
