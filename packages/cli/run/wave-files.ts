// Names the VCD of each test, since one file cannot hold several simulations.
import { constants, copyFileSync, statSync } from "node:fs";
import { extname } from "node:path";
import { OutputError } from "../../support/files.js";
import type { Output } from "../../support/outputs.js";
import type { CaseResult } from "../common/junit.js";

export class WaveFiles {
  /** By the name of the test. */
  private readonly files = new Map<string, string>();
  private readonly oneEach: boolean;

  constructor(
    private readonly file: string | undefined,
    tests: readonly string[],
  ) {
    const isDevice =
      file !== undefined && statSync(file, { throwIfNoEntry: false })?.isFile() === false;
    this.oneEach = tests.length > 1 && !isDevice;
    if (file !== undefined && this.oneEach) this.nameFiles(tests);
  }

  /** The files that it writes besides the one that was asked for. */
  get outputs(): Output[] {
    return [...this.files.values()].map((file) => ({ flag: "--vcd", file, kind: "vcd" }));
  }

  /** `out.vcd` for a lone test; otherwise `out.its-name.vcd`. */
  fileFor(test: string): string | undefined {
    return this.files.get(test) ?? this.file;
  }

  /** Makes the file that was asked for hold the first failure, or else the last test. */
  finish(results: readonly CaseResult[]): string[] {
    const { file } = this;
    if (file === undefined) return [];
    if (!this.oneEach) return [`waves: ${file}`];
    const ran = results.filter((result) => !result.skipped);
    const { name } = ran.find((result) => result.status !== 0) ?? ran.at(-1)!;
    try {
      copyFileSync(this.files.get(name)!, file, constants.COPYFILE_FICLONE);
    } catch (error) {
      throw new OutputError(file, error);
    }
    return [`waves: ${file} for "${name}", and ${this.withInfix("*")} for each test`];
  }

  private nameFiles(tests: readonly string[]): void {
    const taken = new Set<string>();
    for (const test of tests) {
      const slug = test.replace(/[^\p{L}\p{N}_]+/gu, "-").slice(0, 60);
      let own = this.withInfix(slug);
      for (let count = 2; taken.has(own.toLowerCase()); count++)
        own = this.withInfix(`${slug}-${count}`);
      taken.add(own.toLowerCase());
      this.files.set(test, own);
    }
  }

  private withInfix(infix: string): string {
    const file = this.file!;
    const ending = extname(file);
    return `${file.slice(0, file.length - ending.length)}.${infix}${ending}`;
  }
}
