// A report -> one self-contained page. Its script and style are built from ../page.
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { escapeMarkup } from "../../support/text.js";
import type { Report } from "./model.js";
import { SCRIPT, STYLE } from "./page.generated.js";

export function reportHtml(report: Report): string {
  // Packed, the data is a tenth of the size, and no name in it can close its element.
  const data = gzipSync(JSON.stringify(report)).toString("base64");
  const hash = createHash("sha256").update(SCRIPT).digest("base64");
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${escapeMarkup(report.plan?.title ?? "Coverage")}</title>
<style>${STYLE}</style>
</head>
<body>
<noscript>This report needs JavaScript.</noscript>
<script id="data" type="application/gzip">${data}</script>
<script>${SCRIPT}</script>
</body>
</html>
`;
}
