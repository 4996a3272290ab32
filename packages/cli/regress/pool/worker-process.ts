// A worker as the regression sees it: a process that answers requests, or dies.
import { type ChildProcess, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { writing } from "../../../support/files.js";
import type { RunLine } from "../../run/flags.js";
import type { ResultsFolder } from "../store/folder.js";
import type { Envelope, Reply, Request } from "../worker/protocol.js";

export interface Death {
  readonly kind: "died";
  /** Completes "the process ...". */
  readonly how: string;
  readonly signal?: NodeJS.Signals;
}

/** The time that it gets to end by itself. */
const GRACE_MILLISECONDS = 1000;
const TAIL_BYTES = 8192;
/** With a process group of its own, a worker is spared the terminal's Ctrl-C, and takes its children with it. */
const HAS_GROUP = process.platform !== "win32";

export class WorkerProcess {
  private readonly child: ChildProcess;
  /** Both of its streams go to this file, so that they keep their order and survive a crash. */
  private readonly output: string;
  private readonly replies: Reply[] = [];
  private death: Death | undefined;
  private wake = (): void => {};

  constructor(line: RunLine, folder: ResultsFolder, memoryLimit?: number) {
    this.output = folder.path("work", `${randomUUID()}.log`);
    const descriptor = writing(this.output, () => fs.openSync(this.output, "a"));
    const program = fileURLToPath(new URL("regress-worker.js", import.meta.url));
    const heap = memoryLimit === undefined ? [] : [`--max-old-space-size=${memoryLimit}`];
    this.child = spawn(process.execPath, [...heap, program], {
      stdio: ["ignore", descriptor, descriptor, "ipc"],
      detached: HAS_GROUP,
    });
    fs.closeSync(descriptor);
    this.child.on("message", (message: Envelope | null) => {
      if (message?.tsim) this.replies.push(message.tsim);
      this.wake();
    });
    this.child.on("error", ({ message }) => this.die({ how: `could not start: ${message}` }));
    this.child.on("exit", () => this.kill());
    this.child.on("close", (code, signal) =>
      this.die(
        signal ? { how: `was killed by ${signal}`, signal } : { how: `exited with status ${code}` },
      ),
    );
    this.send({ kind: "setup", line, scratch: resolve(`${this.output}.files`) });
  }

  get isAlive(): boolean {
    return this.death === undefined;
  }

  /** A request that cannot be sent is answered by the worker's death. */
  send(request: Request): void {
    if (this.child.connected) this.child.send(request, () => {});
  }

  async next(): Promise<Reply | Death> {
    while (this.replies.length === 0 && !this.death) {
      await new Promise<void>((wake) => (this.wake = wake));
    }
    return this.replies.shift() ?? this.death!;
  }

  /** The most memory that it has held, in megabytes. Only Linux tells; elsewhere it is 0. */
  peakMemory(): number {
    try {
      const status = fs.readFileSync(`/proc/${this.child.pid}/status`, "utf8");
      return Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? 0) / 1024;
    } catch {
      return 0;
    }
  }

  /** The end of what it has printed. */
  outputTail(): string {
    const descriptor = fs.openSync(this.output, "r");
    const tail = Buffer.alloc(TAIL_BYTES);
    const position = Math.max(0, fs.fstatSync(descriptor).size - TAIL_BYTES);
    const length = fs.readSync(descriptor, tail, { position });
    fs.closeSync(descriptor);
    return tail.toString("utf8", 0, length);
  }

  /** Moves what it has printed to a file, and adds the closing words on lines of their own. */
  moveOutput(file: string, closing: string): void {
    writing(file, () => {
      const separator = /[^\n]$/.test(this.outputTail()) ? "\n" : "";
      fs.copyFileSync(this.output, file);
      fs.truncateSync(this.output);
      fs.appendFileSync(file, `${separator}${closing}\n`);
    });
  }

  /** Asks it to end its run and say what the test was waiting for. Kills it if it does not. */
  interrupt(): void {
    this.child.kill("SIGTERM");
    this.killAfterGrace();
  }

  kill(): void {
    const { pid } = this.child;
    if (this.death || pid === undefined) return;
    try {
      process.kill(HAS_GROUP ? -pid : pid, "SIGKILL");
    } catch {
      // It has gone already, and left nothing behind.
    }
  }

  /** Lets the testbench's exit handlers run, and waits for its end. */
  async retire(): Promise<void> {
    this.send({ kind: "quit" });
    this.killAfterGrace();
    while ((await this.next()).kind !== "died");
    fs.rmSync(this.output, { force: true });
  }

  private killAfterGrace(): void {
    setTimeout(() => this.kill(), GRACE_MILLISECONDS).unref();
  }

  private die(death: Omit<Death, "kind">): void {
    this.death ??= { kind: "died", ...death };
    this.wake();
  }
}
