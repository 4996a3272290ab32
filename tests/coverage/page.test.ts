import { expect } from "chai";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { buildReport, readCoverage, reportHtml } from "../../packages/coverage/tools.js";
import { folderWith, root } from "../support/cli.js";
import { needTool } from "../support/tools.js";
import { SOURCE, checker, codeOf, example, merged, runOf } from "../support/coverage.js";

describe("the coverage page, in Chromium", () => {
  let browser, page, troubles;

  before(async function () {
    needTool(this, "chromium");
    const executablePath = execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
    browser = await chromium.launch({ executablePath });
    page = await browser.newPage({ offline: true });
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => troubles.push(message.text()));
    page.on(
      "request",
      (request) => request.url().startsWith("file:") || troubles.push(request.url()),
    );
  });
  beforeEach(() => (troubles = []));
  afterEach(() => expect(troubles).to.deep.equal([]));
  after(() => browser?.close());

  async function open(data, options = {}) {
    const folder = folderWith({ "r.html": reportHtml(buildReport(data, options)) });
    await page.goto(pathToFileURL(join(folder, "r.html")).href);
    await page.waitForSelector("main h1");
  }
  const texts = (selector) => page.locator(selector).allTextContents();
  async function visit(name) {
    await page.locator("nav a", { hasText: name }).first().click();
    await page.waitForSelector(`nav a.current:has-text("${name}")`);
  }

  it("shows totals, plan, holes, charts, and which test hit a bucket", async () => {
    const runs = [runOf(example, { test: "first", seed: 7 }), runOf(example, { test: "second" })];
    await open(merged(runs), { plan: { title: "Plan", cover: ["example/a"] } });
    expect(await texts(".tile strong")).to.deep.equal(["21.4%", "50.0%"]);
    expect(await texts(".tile small")).to.include("item mean 29.2%");
    expect(await texts(".holes a")).to.deep.equal([
      "example / a x b",
      "example / b",
      "example / a",
    ]);
    await visit("example");
    expect(await texts(".heat button")).to.deep.equal(["0", "0", "0", "0", "2", "0", "0", "0"]);
    expect(await texts(".bucket .name")).to.deep.equal(["1", "2", "3", "0", "false", "true"]);
    await page.getByLabel("Holes first").uncheck();
    expect(await texts(".bucket .name")).to.deep.equal(["false", "true", "0", "1", "2", "3"]);
    await page.getByTitle("true, 0").click();
    expect(await texts("aside td")).to.deep.equal(["first", "7", "1", "second", "1", "1"]);
  });

  it("lists the planted faults that survived, each in its line", async () => {
    await open(readCoverage(join(root, "tests/fixtures/coverage/mutation-v2.json")));
    expect(await texts(".tile small")).to.deep.equal(["2/11 faults caught", "1 waived"]);
    await visit("Mutation");
    expect(await texts(".fault mark"))
      .to.have.length(10)
      .and.include("&&");
    expect(await texts(".fault .command")).to.include("npx tsim d.v --fault d.v:5:5:drop --seed 1");
  });

  it("annotates the source, and leads from a search to the line", async () => {
    await open(runOf(() => {}, { code: codeOf({ "top.a": [3, 0] }) }));
    await page.getByLabel("Search").fill("ELSE r");
    await page.locator("main td a").click();
    expect(await page.locator(".line.focus.poor code").textContent()).to.equal("    else r = 2;");
    expect(await texts(".line .chip")).to.deep.equal(["if 3", "else 0"]);
    await page.locator(".line.waived button").click();
    expect(await texts("aside .tag")).to.deep.equal(["waived: only on a fault"]);
  });

  it("keeps markup in every name as text", async () => {
    const name = `</script></title><img src=x onerror=console.log(1)>&amp;"'#%`;
    const fill = (coverage) => {
      coverage.metric(name, 1);
      const define = (c) =>
        c.cross(
          c.item(name, (v) => v, [name, "x"]),
          c.item("b", (v) => v, [name]),
        );
      coverage.add(name, define).sample(name);
    };
    const code = codeOf({ [name]: [1, 0] }, SOURCE.replace("only on a fault", name), name);
    const data = runOf(fill, { test: name, checkers: [checker(name, 0)], code });
    await open(data, { plan: { title: name, description: name, cover: ["*", name] } });
    expect(await page.title()).to.equal(name);
    for (const link of await page.locator("nav a").all()) {
      await link.click();
      await link.and(page.locator(".current")).waitFor();
      expect(await page.locator("main").textContent()).to.contain(name);
      expect(await page.locator("img").count()).to.equal(0);
    }
  });

  it("draws only a page of 200,000 buckets, and finds any of them", async () => {
    const fill = (coverage) => {
      const group = coverage.add("big", (c) => {
        c.item("v", (v) => v, c.auto(0, 99_999, 100_000));
        const high = c.item("high", (v) => Math.floor(v / 400), c.auto(0, 249, 250));
        c.cross(
          high,
          c.item("low", (v) => v % 400, c.auto(0, 399, 400)),
        );
      });
      for (let value = 0; value < 100_000; value += 3) group.sample(value);
    };
    await open(runOf(fill));
    await visit("big");
    expect(await page.locator("body *").count()).to.be.below(1000);
    await page
      .locator(".card", { hasText: "high x low" })
      .locator("canvas")
      .click({ position: { x: 1, y: 1 } });
    expect(await texts("aside h2")).to.deep.equal(["0, 0"]);
    await page.getByLabel("Search").fill("v 99999");
    expect(await texts("main td")).to.deep.equal(["bucket", "big / v / 99999", "1 hit"]);
  });
});
