// The grammar, as VS Code's own tokenizer reads it, with the real grammar of Rust inside.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const FILES = {
  "source.lexgen": "syntaxes/lexgen.tmLanguage.json",
  "source.rust": "node_modules/tm-grammars/grammars/rust.json",
};

const SPEC = String.raw`%{
pub enum Token { Number }
%}
%x COMMENT
DIGIT [0-9]
%%
// a note
{DIGIT}+" "[ {]  Token::Number(parse(
    lex.text(), '}', "{"))
<COMMENT>{
  "*/"\ x        { if deep { lex.pop() }
                   return; }
  <<EOF>>        Err("open")
}
%%
fn main() {}`;

test("patterns and Rust are told apart", async () => {
  await oniguruma.loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm"));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => JSON.parse(readFileSync(FILES[scope], "utf8")),
  });
  const grammar = await registry.loadGrammar("source.lexgen");
  const scopes = new Map();
  let state = textmate.INITIAL;
  for (const line of SPEC.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    for (const token of tokens) {
      scopes.set(line.slice(token.startIndex, token.endIndex).trim(), token.scopes.at(-1));
    }
    state = ruleStack;
  }
  const expected = {
    enum: /rust$/,
    COMMENT: /enummember/,
    "// a note": /^comment/,
    "{DIGIT}": /^variable.*lexgen/,
    "[ {]": /character-class/,
    text: /function.*rust/,
    '"*/"': /^string.*lexgen/,
    return: /^keyword.*rust/,
    "<<EOF>>": /^keyword.*lexgen/,
    main: /function.*rust/,
  };
  for (const [text, scope] of Object.entries(expected)) {
    assert.match(scopes.get(text) ?? "", scope, text);
  }
});
