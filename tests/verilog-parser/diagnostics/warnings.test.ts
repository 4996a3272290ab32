import { expect } from "chai";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { formatNotice, simulate } from "../../../packages/sim-kernel/public.js";
import { compile } from "../../../packages/tb-api/index.js";
import { warnings } from "../../../packages/verilog-parser/diagnostics/catalogue/elaborate.js";
import { preprocessWarnings } from "../../../packages/verilog-parser/diagnostics/catalogue/preprocess.js";
import { sourceWarnings } from "../../../packages/verilog-parser/diagnostics/catalogue/source.js";
import { syntaxWarnings } from "../../../packages/verilog-parser/diagnostics/catalogue/syntax.js";
import {
  WARNING_NAMES,
  WarningPolicy,
} from "../../../packages/verilog-parser/diagnostics/warnings.js";
import { formatDiagnostics } from "../../../packages/verilog-parser/public.js";
import { folderWith, root } from "../../support/cli.js";

function sources(text, manifest = "") {
  const folder = folderWith({ "top.v": text, "m.f": `top.v\n${manifest}` });
  return { manifests: [join(folder, "m.f")], cache: false };
}
const run = (text, flags, manifest = "") =>
  simulate({ ...sources(text, manifest), warnings: flags });
const refusal = (promise) =>
  promise.then(
    () => "it passed",
    (error) => error.message,
  );
const IMPLICIT = "module top; assign w = 1; endmodule";

describe("named warnings", () => {
  it("are all in the table, and in the manual", () => {
    const catalogued = { ...warnings, ...preprocessWarnings, ...sourceWarnings, ...syntaxWarnings };
    expect(WARNING_NAMES).to.include.members(Object.values(catalogued).map((make) => make().code));
    const manual = readFileSync(join(root, "docs/warnings.md"), "utf8");
    expect(manual.match(/(?<=^\| `)[a-z][a-z-]+/gm)).to.have.members(WARNING_NAMES);
  });

  for (const [flags, severity] of [
    ["", "warning"],
    ["-Werror", "error"],
    ["-Werror -Wno-error", "warning"],
    ["-Wno-port-width -Werror", undefined],
    ["-Wno-error=port-width -Werror", "warning"],
    ["-Wno-port-width -Werror=port-width", "error"],
    ["-Werror=port-width -Wno-port-width", undefined],
    ["-Wno-port-width -Wno-error=port-width", undefined],
    ["no-port-width port-width error=implicit-net", "warning"],
  ]) {
    it(`are ${severity ?? "hidden"} after "${flags}"`, () => {
      expect(new WarningPolicy(flags.match(/\S+/g) ?? []).severityOf("port-width")).to.equal(
        severity,
      );
    });
  }

  it("end with their name, and obey the options over the manifest", async () => {
    expect(formatDiagnostics((await run(IMPLICIT, [])).warnings)).to.match(
      /warning: .* \[implicit-net\]$/m,
    );
    expect(await refusal(run(IMPLICIT, [], "-Werror"))).to.match(/error: .* \[implicit-net\]$/m);
    expect((await run(IMPLICIT, ["no-implicit-net"], "-Werror")).warnings).to.eql([]);
  });

  it("refuse an unknown name, save another tool's in a manifest", async () => {
    expect(await refusal(run(IMPLICIT, ["-Wno-implict-net"]))).to.contain("mean implicit-net?");
    expect(await refusal(run(IMPLICIT, [], "-Werror=port-widht"))).to.match(/m.f:2.*port-width\?/);
    const skipped = await run(IMPLICIT, ["-Wno-implicit-net"], "-Wall -Wno-WIDTH");
    expect(skipped.warnings.map(({ code }) => code)).to.eql(["ignored-option", "ignored-option"]);
    expect((await run(IMPLICIT, [], "-Wall -Wno-ignored-option")).warnings).to.have.length(1);
  });

  it("let an override of a missing parameter be turned down", async () => {
    const text = `module leaf #(parameter A = 1); initial $write(A); endmodule
      module top; leaf #(.B(5), .A(2)) x(); leaf #(3, 4) y(); defparam x.C = 1; endmodule`;
    expect(await refusal(run(text, []))).to.match(/error: .*'B'.*\[unknown-parameter\]/);
    const result = await run(text, ["no-error=unknown-parameter", "no-too-many-parameters"]);
    expect([result.warnings.length, result.output.match(/\d/g).sort()]).to.eql([2, ["2", "3"]]);
  });

  it("let a missing memory file be turned down", async () => {
    const text = 'module top; reg m[0:1]; initial $readmemh("none.hex", m); endmodule';
    expect(formatNotice((await run(text, [])).failures[0])).to.contain("[readmem-missing-file]");
    const { status, notices } = await run(text, [], "-Wno-error=readmem-missing-file");
    expect([status, notices[0].name]).to.eql([0, "readmem-missing-file"]);
  });

  it("of a run are hidden or fail it, with a testbench too", async () => {
    const text = 'module top; initial $display("%q"); endmodule';
    expect((await run(text, ["-Wno-bad-format"])).notices).to.eql([]);
    expect((await run(text, ["-Werror"])).status).to.equal(1);
    const design = await compile({ ...sources(text), warnings: ["-Werror"] });
    const quiet = { output() {} };
    expect(await refusal(design.run((sim) => sim.delay("1ns"), quiet))).to.contain("[bad-format]");
    const warn = (sim) => sim.runtime.warn({ name: "user-warning", message: "hm" });
    expect(await refusal(design.run(warn, quiet))).to.contain("error: hm [user-warning]");
  });
});
