import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "chai";
import { parseSlurmOption } from "../../../packages/cli/regress/options/flags.js";
import { folderWith, startTsim, tsim } from "../../support/cli.js";
import { itInParallel } from "../../support/parallel.js";
import { needTool } from "../../support/tools.js";
import { ADDER, read, runsThat, summaryIn, testbench, until } from "./support.js";

describe("tsim regress --slurm, on the cluster that .ci/slurm starts", () => {
  const slurm = (command, ...args) => spawnSync(command, args, { encoding: "utf8" }).stdout;

  before(function () {
    needTool(this, "sbatch", "slurm-client");
    // A developer's machine may belong to a real farm, which is not for tests.
    const conf = process.env.SLURM_CONF ?? "/etc/slurm/slurm.conf";
    const isOurs = existsSync(conf) && /^ClusterName=tsim$/m.test(read(conf));
    if (isOurs && /is UP/.test(slurm("scontrol", "ping"))) return;
    if (process.env.CI) throw new Error("Slurm is not running: .ci/slurm starts it");
    console.log("skipped: Slurm is not running; .ci/slurm starts it");
    this.skip();
  });

  itInParallel({
    "runs an array from odd paths, with site options, and gathers what a local run gives":
      async () => {
        const project = `it's a "chip" $HOME %j \`x\``;
        const cwd = join(
          folderWith({
            [`${project}/my adder.v`]: ADDER,
            [`${project}/it's.ts`]: testbench(`
          test("draws", (sim) => {
            console.log(process.env.SLURM_JOB_NAME, process.env.SLURM_ARRAY_TASK_COUNT, sim.argv);
            sim.cover("g", (c) => c.item("n", (n) => n, [0, 1, 2, 3])).sample(sim.random.int(0, 3));
            if (sim.seed === 2) process.kill(process.pid, "SIGKILL");
            expect(sim.seed).to.not.equal(5);
          });`),
          }),
          project,
        );
        const out = `out "%a" it's`;
        const regress = (...flags) =>
          tsim(cwd, [
            "regress",
            "my adder.v",
            "--tb",
            "it's.ts",
            "--seeds=6",
            ...flags,
            "--",
            "a 'b'",
          ]);
        const site = ["--slurm-option", "job-name=my 'job'", "--slurm-option=--time=5"];
        const farm = await regress(
          "--slurm",
          "--runs-per-task=3",
          "--max-tasks=2",
          "--out",
          out,
          ...site,
        );
        expect(farm.stderr).to.match(/submitted Slurm job \d+: 2 tasks of up to 3 runs/);
        expect(farm.stderr).to.include("4 passed, 2 failed");
        expect(read(cwd, out, "runs/draws/1.log")).to.include(`my 'job' 2 [ "a 'b'" ]`);
        expect(
          readdirSync(join(cwd, out, "slurm")).filter((name) => /log$/.test(name)),
        ).to.have.length(2);
        expect(farm.status).to.equal((await regress()).status);
        expect(summaryIn(cwd, out)).to.deep.equal(summaryIn(cwd, "tsim-results"));
        expect(read(cwd, out, "coverage.json")).to.equal(read(cwd, "tsim-results/coverage.json"));
      },

    "says that a job is held, and uses all the CPUs of a node that it has to itself": async () => {
      const cwd = folderWith({
        "a.v": ADDER,
        "tb.ts": testbench('test("pid", () => console.log(process.pid));'),
      });
      const flags = "--seeds 2 --slurm --slurm-option hold --slurm-option exclusive";
      // As if tsim itself ran in a job with one CPU.
      const env = { SLURM_CPUS_PER_TASK: "1" };
      const { sees, ended, child } = startTsim(cwd, `regress a.v --tb tb.ts ${flags}`, env);
      child.stderr.on("data", (text) => {
        const job = /is held \(JobHeldUser\).* scontrol release (\d+)/.exec(text)?.[1];
        if (job) slurm("scontrol", "release", job);
      });
      await sees(/is held/);
      expect((await ended).status).to.equal(0);
      const [one, two] = [1, 2].map((seed) =>
        parseInt(read(cwd, `tsim-results/runs/pid/${seed}.log`)),
      );
      expect(one).to.be.above(0).and.not.equal(two);
      expect(existsSync(join(cwd, "tsim-results/work"))).to.equal(false);
    },

    "cancels the job on Ctrl-C, and keeps what finished": async () => {
      const cwd = folderWith({
        "a.v": ADDER,
        "tb.ts": testbench(`
        import { setTimeout as sleep } from "node:timers/promises";
        test("waits", async (sim) => void (sim.seed > 1 && (await sim.io(sleep(100_000)))));`),
      });
      const flags = "--seeds 4 --slurm --runs-per-task 2 --max-tasks 1 --out a\\b";
      const { child, sees, ended } = startTsim(cwd, `regress a.v --tb tb.ts ${flags}`);
      await sees(/PASS waits, seed 1/);
      child.kill("SIGINT");
      const { status, stderr } = await ended;
      expect(status).to.equal(130);
      const [, job] = /cancelled Slurm job (\d+)/.exec(stderr);
      expect(slurm("squeue", "--noheader", `--jobs=${job}`, "--states=PENDING,RUNNING")).to.equal(
        "",
      );
      const { counts } = summaryIn(cwd, "a\\b");
      expect(counts).to.include({ passed: 1, failed: 0, missing: 3 });
    },
  });
});

describe("tsim regress --slurm, on a cluster that misbehaves", () => {
  /** Shell scripts stand for Slurm's commands. */
  function cluster(scripts: Record<string, string>) {
    const commands = Object.entries({ scontrol: "", squeue: "", scancel: "", ...scripts });
    const files = commands.map(([name, text]) => [`bin/${name}`, `#!/bin/sh\n${text}\n`]);
    const cwd = folderWith({ "a.v": ADDER, ...Object.fromEntries(files) });
    for (const [file] of files) chmodSync(join(cwd, file), 0o755);
    const PATH = join(cwd, "bin") + delimiter + process.env.PATH;
    return { cwd, env: { PATH } };
  }

  async function regress(scripts: Record<string, string>, flags = "") {
    const { cwd, env } = cluster(scripts);
    return { cwd, env, ...(await tsim(cwd, `regress a.v --slurm ${flags}`, env)) };
  }

  itInParallel({
    "submits no second job until Slurm has said that the first is over": async () => {
      const { cwd, env } = cluster({
        sbatch: "echo job >>submitted; echo 77",
        squeue: ". ./queue",
        scancel: "echo 'scancel: error: Socket timed out' >&2",
      });
      const answer = (script) => writeFileSync(join(cwd, "queue"), script);
      answer("touch asked; exec sleep 100");
      const first = startTsim(cwd, "regress a.v --slurm", env);
      await until(() => existsSync(join(cwd, "asked")));
      first.child.kill("SIGINT");
      expect((await first.ended).stderr).to.include("job 77 may still run");
      expect(readdirSync(join(cwd, "tsim-results/work"))).to.include("tasks.json");

      for (const [script, message] of [
        ["echo 'Socket timed out' >&2; exit 1", "cannot tell whether Slurm job 77"],
        ["echo 'squeue: error: no controller' >&2", "cannot tell whether Slurm job 77"],
        ["echo 'RUNNING|None'", "job 77 is still writing"],
        ["echo 'PENDING|launch failed requeued held'", "job 77 is held"],
      ]) {
        answer(script);
        const { status, stderr } = await tsim(cwd, "regress --resume", env);
        expect(stderr).to.include(message);
        expect(status).to.equal(2);
      }
      expect(read(cwd, "submitted")).to.equal("job\n");

      // Where there is no Slurm, only a copy of the folder is known to be free.
      cpSync(join(cwd, "tsim-results"), join(cwd, "copy"), { recursive: true });
      const withoutSlurm = (out) => tsim(cwd, `regress a.v --out ${out}`, { PATH: cwd });
      expect((await withoutSlurm("tsim-results")).status).to.equal(2);
      expect((await withoutSlurm("copy")).status).to.equal(0);

      answer("");
      expect((await tsim(cwd, "regress a.v --resume", env)).status).to.equal(0);
    },

    "gives each task of a sweep its combinations": async () => {
      const { cwd, env } = cluster({
        sbatch: `for script; do :; done; echo 77
          for id in 0 1; do SLURM_ARRAY_JOB_ID=77 SLURM_ARRAY_TASK_ID=$id sh "$script"; done`,
      });
      writeFileSync(
        join(cwd, "b.v"),
        "module b; parameter N = 0; initial if (N == 2) $fatal; endmodule",
      );
      const { stderr } = await tsim(
        cwd,
        "regress b.v --sweep N=1,2,3 --slurm --runs-per-task 2",
        env,
      );
      expect(stderr).to.include("N=2  0 passed, 1 failed").and.include("2 passed, 1 failed");
    },

    "runs the clean design and then the planted faults, as two jobs": async () => {
      const { cwd, env } = cluster({
        sbatch: `for script; do :; done; echo 77
          SLURM_ARRAY_JOB_ID=77 SLURM_ARRAY_TASK_ID=0 sh "$script"`,
      });
      writeFileSync(
        join(cwd, "b.v"),
        "module b; wire [4:0] s; adder u (4'd1, 4'd2, s); initial #1 if (s !== 3) $fatal; endmodule",
      );
      const { stderr } = await tsim(cwd, "mutate a.v b.v --slurm --fail-under 100", env);
      expect(stderr).to.include("8 faults: 8 to run, on Slurm").and.include("8/8 faults caught");
    },

    "fails for trouble with the cluster only if asked to, and keeps the results": async () => {
      const scripts = {
        sbatch: 'for script; do :; done; echo "$script" >script; echo 77',
        squeue: `[ -e asked ] && exit; touch asked
          SLURM_ARRAY_JOB_ID=77 SLURM_ARRAY_TASK_ID=0 sh "$(cat script)"; echo 'PENDING|JobHeldUser'`,
      };
      for (const [flags, label, expected] of [
        ["-Werror=slurm", "error", 1],
        ["", "warning", 0],
      ]) {
        const { status, stderr } = await regress(scripts, flags);
        expect(stderr).to.match(new RegExp(`${label}: .* is held .*\\[slurm\\][^]*1 passed`));
        expect(status).to.equal(expected);
      }
    },

    "gives no work to a job that an sbatch submitted as it timed out": async () => {
      const { cwd, env } = await regress({
        sbatch: `for script; do :; done
          [ -e lost.sh ] || { cp "$script" lost.sh; echo 'Socket timed out' >&2; exit 1; }
          SLURM_ARRAY_JOB_ID=76 SLURM_ARRAY_TASK_ID=0 sh lost.sh; echo 77`,
      });
      expect((await tsim(cwd, "regress --resume", env)).status).to.equal(3);
      expect(read(cwd, "tsim-results/slurm/76_0.log")).to.include("belongs to a later job");
    },
  });

  it("passes on why sbatch refused", async () => {
    const { status, stderr } = await regress({ sbatch: "echo 'invalid partition' >&2; exit 1" });
    expect(status).to.equal(2);
    expect(stderr).to.include("sbatch failed:\ninvalid partition");
  });

  it("fits the array to the cluster, outlasts a silent controller, and never passes a lost task", async () => {
    const { cwd, status, stderr } = await regress(
      {
        scontrol: "echo 'MaxArraySize            = 2'",
        sbatch: `echo "$@" >sbatch.args; for script; do :; done
          SLURM_ARRAY_JOB_ID=77 SLURM_ARRAY_TASK_ID=0 sh "$script"; echo 'Welcome'; echo '77;north'`,
        squeue: `echo "$@" >squeue.args
          [ -e asked ] && echo 'Invalid job id specified' >&2 || echo 'timed out' >&2; touch asked; exit 1`,
      },
      "--seeds 3 --runs-per-task 1 --jobs 2",
    );
    expect(status).to.equal(3);
    expect(read(cwd, "sbatch.args")).to.include("--cpus-per-task=2 --array=0-1 ");
    expect(read(cwd, "squeue.args")).to.include("--clusters=north").and.include("--jobs=77");
    expect(stderr).to.include("still waiting").and.include("task 1 left 1 run with no result");
    expect(runsThat("missing", summaryIn(cwd, "tsim-results"))).to.deep.equal(["adder/2"]);
  });

  it("takes a site option in any of its spellings", () => {
    const words = ["partition=a b", "--mem 4G", "-p short", "exclusive", "--gres=gpu:1", "=x"];
    expect(words.map(parseSlurmOption)).to.deep.equal([
      ["--partition=a b"],
      ["--mem=4G"],
      ["-p", "short"],
      ["--exclusive"],
      ["--gres=gpu:1"],
      undefined,
    ]);
  });
});
