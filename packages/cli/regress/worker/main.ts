// A worker process of a regression: carries out one request after another.
import { faultOfCrash, Status } from "../../../sim-kernel/index.js";
import { CompileError } from "../../../verilog-parser/index.js";
import { UsageError } from "../../common/arguments.js";
import type { Envelope, Reply, Request } from "./protocol.js";
import { Runner } from "./runner.js";

function reply(message: Reply): void {
  process.send!({ tsim: message } satisfies Envelope);
}

async function answer(work: () => Promise<void>): Promise<void> {
  // The channel must not keep Node alive: a test that awaits what can never happen is detected
  // when the event loop runs empty.
  process.channel!.unref();
  try {
    await work();
  } catch (error) {
    const isUsers = error instanceof UsageError || error instanceof CompileError;
    reply({ kind: "refused", message: isUsers ? error.message : faultOfCrash(error).message });
  }
  process.channel?.ref();
}

function serve(): void {
  let runner: Runner;
  process.on("message", (request: Request) => {
    switch (request.kind) {
      case "setup":
        return void (runner = new Runner(request.line, request.scratch, reply));
      case "compile":
        return void answer(() => runner.fillCache(request.parameters));
      case "list":
        return void answer(() => runner.list());
      case "run":
        return void answer(() => runner.run(request));
      case "quit":
        return process.exit(Status.passed);
    }
  });
  // The regression was killed. Inside a test, process.exit would be taken for the test's own.
  process.on("disconnect", () =>
    process.kill(process.platform === "win32" ? process.pid : -process.pid, "SIGKILL"),
  );
}

serve();
