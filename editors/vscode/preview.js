// Runs `calcpkg watch`. It does not import VS Code, so that it can be tested without it.
const { spawn } = require("node:child_process");
const { existsSync } = require("node:fs");
const path = require("node:path");

// The nearest folder above a file that has a project.toml. Without one, the file is a project by itself.
function projectOf(file) {
  for (let folder = path.dirname(file); ; folder = path.dirname(folder)) {
    if (existsSync(path.join(folder, "project.toml"))) return folder;
    if (folder === path.dirname(folder)) return file;
  }
}

// Gives the process, and a promise of the address that it serves.
function startWatch(program, args) {
  const child = spawn(program.command, ["watch", ...args], program.options);
  const address = new Promise((resolve, reject) => {
    let said = "";
    const listen = (text) => {
      said = (said + text).slice(-2000);
      const found = /^Serving (http\S+) /m.exec(said);
      if (found) resolve(found[1]);
    };
    child.stdout.on("data", listen);
    child.stderr.on("data", listen);
    child.on("error", reject);
    child.on("close", () => reject(new Error(said.trim() || "calcpkg watch stopped")));
  });
  return { child, address };
}

module.exports = { projectOf, startWatch };
