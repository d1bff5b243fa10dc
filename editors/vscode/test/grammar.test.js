// The grammars, injected into VS Code's own Markdown grammar and run by its own tokenizer.
const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");
const { grammars } = require("../package.json").contributes;

const files = Object.fromEntries(grammars.map((one) => [one.scopeName, path.join(__dirname, "..", one.path)]));
files["text.html.markdown"] = path.join(__dirname, "../node_modules/tm-grammars/grammars/markdown.json");
const markdown = new textmate.Registry({
  onigLib: oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async (scope) => (files[scope] ? JSON.parse(readFileSync(files[scope], "utf8")) : null),
  getInjections: (scope) => grammars.filter((one) => one.injectTo?.includes(scope)).map((one) => one.scopeName),
}).loadGrammar("text.html.markdown");

// The innermost scope of each word, without ".calc".
async function scopesOf(text) {
  const grammar = await markdown;
  const found = {};
  let state = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    for (const token of tokens) {
      found[line.slice(token.startIndex, token.endIndex).trim()] = token.scopes.at(-1).replace(/\.calc$/, "");
    }
  }
  return found;
}

const block = (lines) => "```calc\n" + lines + "\n```";
const CASES = [
  [block("f'_c = 7 ksi  # Strength [ACI 19.2]"), { "f'_c": "variable.other", 7: "constant.numeric", ksi: "keyword.other.unit", Strength: "comment.line.number-sign", "[ACI 19.2]": "markup.italic.clause" }],
  [block("size = #9  # Bar"), { "#9": "constant.numeric.bar", Bar: "comment.line.number-sign" }],
  [block("l = 7'-0\" + b + 3/4\" + c"), { "7'-0\"": "constant.numeric", b: "variable.other", c: "variable.other" }],
  [block("M = 2 kip-ft if s else 0 -> kN-m"), { "kip-ft": "keyword.other.unit", if: "keyword.control", s: "variable.other", "kN-m": "keyword.other.unit" }],
  [block("x = 1 if a else 2"), { if: "keyword.control" }],
  [block("check shear: V <= sqrt(α)"), { check: "keyword.control", shear: "entity.name.tag", sqrt: "entity.name.function", α: "variable.other" }],
  [block("limit = 2\nnote = 3"), { limit: "variable.other", note: "variable.other" }],
  [block('hide option axis: text = "a # b"'), { hide: "storage.modifier", axis: "variable.parameter", text: "storage.type", '"a # b"': "string.quoted.double" }],
  [block("use aci318/wall as core:"), { "aci318/wall": "string.other.link", core: "entity.name.namespace" }],
  ["```calc piers use building/walls\n```\n# After", { piers: "entity.name.namespace", "building/walls": "string.other.link", After: "entity.name.section.markdown" }],
  ["Text before\n```plot #fig:a\nx = span\n```", { "#fig:a": "entity.name.tag", span: "variable.other" }],
  ["It is {{ h_n -> ft }} high.", { h_n: "variable.other", ft: "keyword.other.unit", "high.": "meta.paragraph.markdown" }],
];

for (const [text, expected] of CASES) {
  test(text.replaceAll("\n", " "), async () => {
    const found = await scopesOf(text);
    assert.deepEqual(Object.fromEntries(Object.keys(expected).map((word) => [word, found[word]])), expected);
  });
}

test("a block within a listing, and a listing of another name, are left alone", async () => {
  for (const text of ["````text\n" + block("y = 2") + "\n````", "```calculus\ny = 2\n```"]) {
    assert.ok("y = 2" in (await scopesOf(text)));
  }
});
