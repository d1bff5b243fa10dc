// Against the real program: CALCPKG names it, if it is not on the PATH.
const assert = require("node:assert/strict");
const { mkdirSync, mkdtempSync, rmSync, writeFileSync } = require("node:fs");
const { tmpdir } = require("node:os");
const path = require("node:path");
const { test } = require("node:test");
const { projectOf, startWatch } = require("../preview");

const program = { command: process.env.CALCPKG ?? "calcpkg" };

test("the preview of a chapter serves its project", async (context) => {
  const project = mkdtempSync(path.join(tmpdir(), "a job "));
  mkdirSync(path.join(project, "report"));
  writeFileSync(path.join(project, "project.toml"), 'title = "Test"');
  writeFileSync(path.join(project, "report", "1.md"), "# One");
  assert.equal(projectOf(path.join(project, "report", "1.md")), project);
  const watch = startWatch(program, [project]);
  context.after(() => {
    watch.child.kill();
    rmSync(project, { recursive: true });
  });
  assert.match(await (await fetch(await watch.address)).text(), /calcpkg-page/);
});

test("the program's own error is passed on", async () => {
  await assert.rejects(startWatch(program, [path.join(tmpdir(), "no such job")]).address, /does not exist/);
});
