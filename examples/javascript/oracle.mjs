// Prints the tokens that acorn's parser finds in each file, as `tests.rs` prints the lexer's.
// It has to run in the folder where acorn is installed.
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";

const { parse, tokTypes: types } = createRequire(`${process.cwd()}/`)("acorn");

const codeUnits = (text) => Array.from({ length: text.length }, (_, at) => text.charCodeAt(at)).join(",");

function describe({ type, value, start, end }, source) {
  if (type === types.name || type.keyword) return `name ${value}`;
  if (type === types.privateId) return `private ${value}`;
  if (type === types.string) return `string ${codeUnits(value)}`;
  if (type === types.regexp) return `regex ${value.pattern} ${value.flags}`;
  if (type !== types.num) return `punctuator ${source.slice(start, end)}`;
  if (typeof value === "bigint") return `bigint ${source.slice(start, end - 1)}`;
  return `number ${new BigUint64Array(Float64Array.of(value).buffer)[0]}`;
}

// For acorn, the text of a template and the marks on both sides of it are three tokens.
function joinTemplates(tokens, source) {
  const joined = [];
  for (let index = 0; tokens[index].type !== types.eof; index++) {
    const [token, text, close] = tokens.slice(index, index + 3);
    if (text.type === types.template || text.type === types.invalidTemplate) {
      const cooked = text.type === types.template ? codeUnits(text.value) : "invalid";
      joined.push({ ...token, end: close.end, description: `template ${cooked}` });
      index += 2;
    } else {
      joined.push({ ...token, description: describe(token, source) });
    }
  }
  return joined;
}

for (const path of process.argv.slice(2)) {
  const source = readFileSync(path, "utf8");
  const tokens = [];
  const sourceType = path.endsWith(".mjs") ? "module" : "script";
  parse(source, { ecmaVersion: 2023, sourceType, locations: true, onToken: tokens });
  const lines = [];
  let previousEnd = 0;
  for (const { start, end, loc, description } of joinTemplates(tokens, source)) {
    const followsLineBreak = /[\n\r\u2028\u2029]/.test(source.slice(previousEnd, start));
    const length = Buffer.byteLength(source.slice(start, end));
    lines.push(`${loc.start.line}:${loc.start.column + 1} ${length} ${followsLineBreak} ${description}\n`);
    previousEnd = end;
  }
  process.stdout.write(`${lines.join("")}\n`);
}
