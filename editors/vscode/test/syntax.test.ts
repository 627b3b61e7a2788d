import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const FILE = "language/grammar.tmLanguage.json";

const grammar = new Registry({
  onigLib: loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm")).then(() => ({
    createOnigScanner: (patterns) => new OnigScanner(patterns),
    createOnigString: (text) => new OnigString(text),
  })),
  loadGrammar: async () => parseRawGrammar(readFileSync(FILE, "utf8"), FILE),
}).loadGrammar("source.grammar");

/** Each line, and its coloured parts with the first word of their scope. */
const cases: Record<string, string[]> = {
  "E' -> + T' E' | ε": ["entity E'", "keyword ->", "keyword |", "constant ε"],
  "<a list> ::= <item> ',' steps": ["entity <a list>", "keyword ::=", "entity <item>", "string ','"],
  'sum = "#" x (* why *) ; // more': ["entity sum", "keyword =", 'string "#"', "comment (* why *)", "comment // more"],
  "S → a # | (*p) # why": ["entity S", "keyword →", "keyword |", "comment # why"],
  'S: "open': ["entity S", "keyword :"],
  "%token num /[0-9']+/": ["keyword %token", "string /[0-9']+/"],
  '%token text /"[^/': ["keyword %token", 'string /"[^/'],
  "%token text /": ["keyword %token", "string /"],
  "%skip /#[^/]\\/ x/ // why": ["keyword %skip", "string /#[^/]\\/ x/", "comment // why"],
  'STRING: /"': ["entity STRING", "keyword :", 'string /"'],
  "%left + -": ["keyword %left"],
  "E -> - E %prec NEG": ["entity E", "keyword ->", "keyword %prec"],
  "COMPILER Calc": ["keyword COMPILER"],
  'Sum = Term (. print("a | b"); .) .': ["entity Sum", "keyword ="],
  "A -> (. b) c": ["entity A", "keyword ->"],
  "%accept(T) a | b": ["keyword %accept", "entity (T)", "string a | b"],
  "parser grammar Calc;": ["keyword parser grammar"],
};

for (const [line, expected] of Object.entries(cases)) {
  test(`colours ${line}`, async () => {
    const result = (await grammar)?.tokenizeLine(line, INITIAL);
    const parts: string[] = [];
    let previous: string | undefined;
    for (const { scopes, startIndex, endIndex } of result?.tokens ?? []) {
      const kind = scopes[1]?.split(".")[0];
      const text = line.slice(startIndex, endIndex);
      if (kind && kind !== "meta") parts.push(scopes[1] === previous ? parts.pop() + text : `${kind} ${text.trim()}`);
      previous = scopes[1];
    }
    assert.deepEqual(parts, expected);
    assert.equal(result?.ruleStack.depth, 1, "nothing stays open for the next line");
  });
}
