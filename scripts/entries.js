// The files from which dist/ is built, by the name that each gets there.

/** What users import, with types. */
export const LIBRARIES = {
  "tb-api": "packages/tb-api/public.ts",
  buses: "packages/tb-api/entry/buses.ts",
  "sim-kernel": "packages/sim-kernel/public.ts",
  "verilog-parser": "packages/verilog-parser/public.ts",
};

/** What Node runs. quick-start.js builds the launcher, cli.js. */
export const PROGRAMS = {
  main: "packages/cli/main.ts",
  register: "packages/cli/loader/register.ts",
  hooks: "packages/cli/loader/hooks.ts",
  "regress-worker": "packages/cli/regress/worker/main.ts",
  "regress-hooks": "packages/cli/regress/worker/fresh-hooks.ts",
  "regress-task": "packages/cli/regress/slurm/task.ts",
  "watchdog-thread": "packages/cli/run/watchdog-thread.ts",
};
