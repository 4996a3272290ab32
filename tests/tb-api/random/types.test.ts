import { expect } from "chai";
import { fileURLToPath } from "node:url";

describe("the types of generated items, of registers and of scopes", () => {
  it("are inferred as inference.types.ts says", async () => {
    const { default: ts } = await import("typescript");
    const files = [".", "../registers", "../sim"].map((folder) =>
      fileURLToPath(new URL(`${folder}/inference.types.ts`, import.meta.url)),
    );
    const program = ts.createProgram(files, {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      target: ts.ScriptTarget.ES2023,
      lib: ["lib.es2023.d.ts"],
      module: ts.ModuleKind.NodeNext,
      types: [],
    });
    const found = files.flatMap((file) =>
      program.getSemanticDiagnostics(program.getSourceFile(file)),
    );
    const faults = found.map((fault) => {
      const { line } = fault.file.getLineAndCharacterOfPosition(fault.start);
      return `${fault.file.fileName}:${line + 1}: ${ts.flattenDiagnosticMessageText(fault.messageText, "\n")}`;
    });
    expect(faults).to.deep.equal([]);
  });
});
