//! `lexgen lsp`, through its protocol.

mod client;
mod includes;

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::installed::is_installed;
use crate::{Folder, in_repository};
use client::{Client, URI};

const SPEC: &str = r#"/* 🦀 é */
%x QUOTED
DIGIT   [0-9]
NUMBER  {DIGIT}+
%%
"🦀{DIGIT}"[{DIGIT}]{NUMBER}  lex.begin(Mode::QUOTED) // lexgen: allow(unexpanded-name)
if                            Token::If
<QUOTED>é{DIGIT}              { /* Mode::QUOTED */ lex.begin(LexerMode::INITIAL) }
<QUOTED><<EOF>>               ;
[a-z]+                        Token::Name
"#;

const FLEX_SPEC: &str = "%x STR\nD [0-9]\n%%\n{D} { BEGIN(STR); return 1; }\n<STR>{D} ECHO;\n";

fn each(list: &Value, field: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| item[field].as_str().unwrap().into()).collect()
}

/// The spec as people save it.
fn savings(spec: &str) -> [String; 3] {
    [spec.into(), spec.replace('\n', "\r\n"), format!("\u{FEFF}{spec}")]
}

#[test]
fn findings_follow_the_text_and_their_fixes_mend_it() {
    for spec in savings(&SPEC.replace("é{DIGIT}", "é{DIGT}")) {
        let mut client = Client::with(&spec);
        let found = client.diagnostics();
        assert_eq!(
            (found.len(), client.slice(&found[0]["range"]), &found[0]["severity"]),
            (1, "{DIGT}", &json!(1))
        );
        let params = json!({ "range": found[0]["range"], "context": { "diagnostics": [] } });
        let fixes = client.ask("codeAction", "‸", params);
        let mended = client.edited(&fixes["result"][0]["edit"]);
        assert_eq!(mended, spec.replace("DIGT", "DIGIT"));

        client.change(&(mended + "else Token::Else"));
        assert_eq!(client.diagnostics(), [""; 0]);
        let found = client.diagnostics();
        assert_eq!(
            (client.slice(&found[0]["range"]), &found[0]["code"]),
            ("else", &json!("dead-rule"))
        );
        assert_eq!(client.slice(&found[0]["relatedInformation"][0]["location"]["range"]), "[a-z]+");
        assert_eq!(client.leave(), Some(0));
    }
}

#[test]
fn definitions_and_modes_are_found_and_renamed() {
    for spec in savings(SPEC) {
        let mut client = Client::with(&spec);
        let found = client.result("definition", "é{DI‸GIT}");
        assert_eq!(found[0]["range"]["start"], client.position("‸DIGIT   [0-9]"));
        assert_eq!(client.result("references", "DIG‸IT  ").as_array().unwrap().len(), 3);
        assert_eq!(client.result("definition", "[{DI‸GIT}]"), Value::Null);

        let edit = client.ask("rename", "]{NUMBER‸}", json!({ "newName": "WHOLE" }));
        assert_eq!(client.edited(&edit["result"]), spec.replace("NUMBER", "WHOLE"));
        let edit = client.ask("rename", "(Mode::QUO‸TED)", json!({ "newName": "in-text" }));
        let expected = spec
            .replace("(Mode::QUOTED", "(Mode::in_text")
            .replace("<QUOTED", "<in-text")
            .replace("x QUOTED", "x in-text");
        assert_eq!(client.edited(&edit["result"]), expected);
        for (place, name) in [
            ("{NUMBER‸}", "DIGIT"),
            ("{NUMBER‸}", "a b"),
            ("<QUOTED‸>", "INITIAL"),
            ("::INITIAL‸", "A"),
        ] {
            assert!(client.ask("rename", place, json!({ "newName": name }))["error"].is_object());
        }
    }
    let mut client = Client::with(FLEX_SPEC);
    let edit = client.ask("rename", "BEGIN(S‸TR)", json!({ "newName": "TEXT" }));
    assert_eq!(client.edited(&edit["result"]), FLEX_SPEC.replace("STR", "TEXT"));
}

#[test]
fn a_rename_changes_exactly_the_uses_or_is_refused() {
    let renamed = |text: &str, place: &str, name: &str| {
        let mut client = Client::with(text);
        let response = client.ask("rename", place, json!({ "newName": name }));
        match response["error"]["message"].as_str() {
            Some(reason) => Err(reason.to_owned()),
            None => Ok(client.edited(&response["result"])),
        }
    };
    let spec = "%x Put\n%%\na { f(OpenMode::Put, Put); lex.begin(Mode::Put) }\n";
    let expected = "%x To\n%%\na { f(OpenMode::Put, Put); lex.begin(Mode::To) }\n";
    assert_eq!(renamed(spec, "x ‸Put", "To").unwrap(), expected);
    for (text, place, name, reason) in [
        ("%x A\n%%\na { use Mode::{A}; lex.push(A) }\n", "x ‸A", "B", "line 3"),
        ("D d\n%%\na){D} ;\n", "‸D d", "E", "line 3 has a mistake"),
        ("D d\n%%\n{D}{E} ;\n", "‸D d", "E", "is taken"),
        ("%x A\n%%\na ;\n", "x ‸A", "a²", "not a name"),
        ("%x A\n%%\na ;\n%%\nimpl LexerMode { const Q: u8 = 1; }", "x ‸A", "Q", "is taken"),
        (FLEX_SPEC, "x ‸STR", "ECHO", "is taken"),
    ] {
        assert!(renamed(text, place, name).unwrap_err().contains(reason), "{text}");
    }
}

#[test]
fn an_editor_that_announces_nothing_gets_the_oldest_forms() {
    let mut client = Client::announcing(&json!({}), &SPEC.replace("é{DIGIT}", "é{DIGT}"));
    let range = client.diagnostics()[0]["range"].clone();
    let symbols = client.result("documentSymbol", "‸");
    for symbol in symbols.as_array().unwrap() {
        assert!(
            symbol["location"]["uri"] == URI && symbol["kind"].as_u64().unwrap() <= 18,
            "{symbol}"
        );
    }
    let command = client.ask("codeAction", "‸", json!({ "range": range }))["result"][0].clone();
    client.request("workspace/executeCommand", command);
    let asked = client.wait(|message| message["method"] == "workspace/applyEdit");
    assert_eq!(client.edited(&asked["params"]["edit"]), SPEC);
}

#[test]
fn a_rule_that_is_half_typed_is_still_of_use() {
    let broken = "<QUOTED>({DIGIT}|[a- lex.begin(Mode::QUOTED)\n<QUOTED,\n{DIGIT}x { lex.push(\n";
    let mut client = Client::with(&SPEC.replace("if ", &format!("{broken}if ")));
    assert!(!client.diagnostics().is_empty());
    let uses = ["DIGIT‸ ", "x QUOTED‸"]
        .map(|name| client.result("references", name).as_array().unwrap().len());
    assert_eq!(uses, [5, 7]);
    assert_eq!(
        client.result("hover", "{DIGIT}x‸")["contents"]["value"].as_str().unwrap().lines().next(),
        Some(r#"Shortest matches: "0x""#)
    );
    assert!(each(&client.result("documentSymbol", "‸"), "name").contains(&"[a-z]+".into()));
}

#[test]
fn completion_goes_by_the_place() {
    let mut client = Client::with("");
    let mut labels = |marked: &str| {
        let text = if marked.starts_with('%') {
            format!("{marked}\n{SPEC}")
        } else {
            format!("{SPEC}{marked}")
        };
        client.change(&text.replace('‸', ""));
        let place = if marked.starts_with('%') { marked.into() } else { format!("Name\n{marked}") };
        each(&client.result("completion", &place), "label")
    };
    assert_eq!(labels("a{DI‸"), ["DIGIT", "NUMBER"]);
    assert_eq!(labels("<INITIAL,‸"), ["INITIAL", "QUOTED"]);
    assert_eq!(labels("a { lex.push(Mode::‸"), ["INITIAL", "QUOTED"]);
    assert_eq!(labels("a {‸}"), [""; 0]);
    assert!(labels("%option bytes ca‸").contains(&"caseless".into()));

    let manual = std::fs::read_to_string(in_repository("docs/actions.md")).unwrap();
    let section = manual.split("All the methods of `lex`").nth(1).unwrap().split("\n#").next();
    let rows = section.unwrap().lines().filter(|line| line.starts_with("| `"));
    let cells = rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2));
    let methods = cells.map(|method| method.split('(').next().unwrap().to_owned());
    assert_eq!(BTreeSet::from_iter(labels("a lex.‸")), BTreeSet::from_iter(methods));
}

#[test]
fn hovers_show_matches_and_winners() {
    let mut client = Client::with(SPEC);
    let mut hover =
        |place| client.result("hover", place)["contents"]["value"].as_str().unwrap().to_owned();
    assert_eq!(
        hover("]{NUM‸BER}"),
        "NUMBER  {DIGIT}+\nShortest matches: \"0\", \"00\", \"000\", \"0000\", \"00000\""
    );
    assert_eq!(hover("\ni‸f "), "Shortest matches: \"if\"\nNo rule beats it.");
    assert!(hover("[a‸-z]+").ends_with("It wins on \"a\".\nOn \"if\" it loses to if (line 7)."));
    assert_eq!(client.result("hover", "Token::I‸f"), Value::Null);
}

#[test]
fn the_outline_and_the_colours_cover_the_right_text() {
    for spec in savings(SPEC) {
        let mut client = Client::with(&spec);
        let outline = client.result("documentSymbol", "‸");
        assert_eq!(each(&outline, "name")[..3], ["QUOTED", "DIGIT", "NUMBER"]);
        assert_eq!(client.slice(&outline[4]["range"]), "if                            Token::If");

        let data: Vec<u64> =
            serde_json::from_value(client.result("semanticTokens/full", "‸")["data"].clone())
                .unwrap();
        let (mut line, mut start, mut coloured) = (0, 0, Vec::new());
        for token in data.chunks(5) {
            line += token[0];
            start = token[1] + if token[0] == 0 { start } else { 0 };
            let [from, to] = [start, start + token[2]]
                .map(|character| json!({ "line": line, "character": character }));
            coloured.push(format!(
                "{}:{}",
                client.slice(&json!({ "start": from, "end": to })),
                token[3]
            ));
        }
        let expected = r#"/* 🦀 é */:3 %x:2 QUOTED:1 DIGIT:0 [0-9]:5 NUMBER:0 DIGIT:0 +:6 %%:2 "🦀{DIGIT}":4 [{DIGIT}]:5 NUMBER:0 QUOTED:1"#;
        assert!(coloured.join(" ").starts_with(expected), "{coloured:?}");
    }
}

#[test]
fn nothing_that_is_sent_ends_it_or_holds_it_up() {
    let mut client = Client::with(SPEC);
    for (body, code) in
        [("{ not json", -32700), ("[]", -32600), (r#"{"id":"x","method":7}"#, -32600)]
    {
        client.send(body);
        client.wait(|message| message["error"]["code"] == code);
    }
    client.write(
        b"no header\r\n\r\nContent-Length: many\r\n\r\n{}\xFFContent-Length: 99999999999\r\n\r\n{}",
    );
    client.notify("textDocument/didChange", json!({ "textDocument": 1 }));
    assert_eq!(client.request("textDocument/hover", json!({}))["error"]["code"], -32602);
    assert_eq!(client.request("no/such", json!({}))["error"]["code"], -32601);

    // It takes far longer than this test to find that it is past its limit.
    let endless = "%option max-dfa-states=1000000 max-work=2000000000\n%%\n(a|b)*a(a|b){40} ;\n";
    client.open("file:///endless.l", endless);
    let place = json!({ "textDocument": { "uri": "file:///endless.l" }, "position": { "line": 2, "character": 1 } });
    let id = client.start("textDocument/hover", place.clone());
    assert!(client.request("textDocument/documentSymbol", place)["result"].is_array());
    assert!(client.result("hover", "\ni‸f ").is_object());
    client.change("%option max-dfa-states=50\n%%\n(a|b)*a(a|b){9} ;\n");
    assert!(client.diagnostics()[0]["message"].as_str().unwrap().contains("max-dfa-states"));
    // Nor does one version of a spec hold up the next.
    client.change(endless);
    let stale = client.start(
        "textDocument/hover",
        json!({ "textDocument": { "uri": URI }, "position": client.position("(a‸|b)") }),
    );
    client.change("%%\nif ;\nif ;\n");
    assert_eq!(client.diagnostics()[0]["code"], "dead-rule");
    assert!(client.result("hover", "i‸f").is_object());
    assert_eq!(client.wait(|message| message["id"] == stale)["error"]["code"], -32801);
    client.notify("$/cancelRequest", json!({ "id": id }));
    assert_eq!(client.wait(|message| message["id"] == id)["error"]["code"], -32800);
    assert_eq!(client.leave(), Some(0));
}

#[test]
fn every_request_has_an_answer_while_a_spec_is_typed_and_mangled() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut client = Client::with("");
    for spec in [SPEC, FLEX_SPEC] {
        for (cut, _) in spec.char_indices() {
            let junk = rng
                .choice(["", "", "{", "<", "\"", "[", "\\", "(?<", "%{", "/*", "\r", "🦀"])
                .unwrap();
            client
                .change(&[&spec[..cut], junk, if rng.bool() { &spec[cut..] } else { "" }].concat());
            for method in
                ["hover", "completion", "references", "documentSymbol", "semanticTokens/full"]
            {
                let position = json!({ "line": rng.u8(..12), "character": rng.u8(..30) });
                let params = json!({ "textDocument": { "uri": URI }, "position": position });
                let response = client.request(&format!("textDocument/{method}"), params);
                assert!(response["error"].is_null(), "{response} for {:?}", client.text);
            }
            client.diagnostics();
        }
    }
}

/// With the lines that the manual gives.
#[test]
fn neovim_shows_findings_and_renames() {
    let folder = Folder::with(&[("spec.l", SPEC.replace('\n', "\r\n") + "else ;\r\n")]);
    if !is_installed("nvim") {
        return;
    }
    let manual = std::fs::read_to_string(in_repository("docs/language-server.md")).unwrap();
    folder.write("init.lua", manual.split("```lua\n").nth(1).unwrap().split("```").next().unwrap());
    let steps = r#"
        vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
        local found = vim.diagnostic.get(0)[1]
        io.write(found.lnum, " ", found.code or found.user_data.lsp.code)
        vim.fn.search("NUMBER}")
        vim.lsp.buf.rename("WHOLE")
        vim.wait(60000, function() return vim.bo.modified end)
        vim.cmd("write")"#;
    folder.write("steps.lua", steps);
    let nvim = "HOME=$PWD timeout 150 nvim --headless -u init.lua spec.l -c 'luafile steps.lua' -c 'quit!'";
    assert_eq!(folder.shell(nvim).printed(), "10 dead-rule");
    assert_eq!(
        folder.read("spec.l"),
        SPEC.replace("NUMBER", "WHOLE").replace('\n', "\r\n") + "else ;\r\n"
    );
}
