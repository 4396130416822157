//! A spec and the file that it includes, open side by side.

use serde_json::{Value, json};

use super::client::Client;
use crate::Folder;

fn published(client: &mut Client, uri: &str, is_it: impl Fn(&Value) -> bool) -> Value {
    let message = client.wait(|message| {
        message["params"]["uri"] == uri && is_it(&message["params"]["diagnostics"])
    });
    message["params"]["diagnostics"].clone()
}

#[test]
fn names_and_mistakes_lead_into_the_included_file() {
    let folder = Folder::with(&[("[a b]/common.l", "/* é */ DIGIT [0-9]\n")]);
    // Some editors escape no bracket.
    let spec = format!("file://{}/[a%20b]/spec.l", folder.path("").display()).replace("//[", "/[");
    let common = spec.replace("spec.l", "common.l");
    let escaped = common.replace('[', "%5B").replace(']', "%5D");
    let mut client = Client::with("");
    client.open(&spec, "%include \"common.l\"\n%%\n{DIGIT}+ ;\n");
    assert_eq!(published(&mut client, &spec, |_| true), json!([]));

    let mut ask = |method: &str, line: u32, character: u32| {
        let position = json!({ "line": line, "character": character });
        client.request(
            &format!("textDocument/{method}"),
            json!({ "textDocument": { "uri": spec }, "position": position, "newName": "D" }),
        )
    };
    let declared = ask("definition", 2, 2)["result"][0].clone();
    assert_eq!(
        (&declared["uri"], &declared["range"]["start"]["character"]),
        (&json!(escaped), &json!(8))
    );
    assert_eq!(ask("definition", 0, 12)["result"][0]["uri"], escaped);
    assert!(
        ask("hover", 2, 2)["result"]["contents"]["value"]
            .as_str()
            .unwrap()
            .starts_with("DIGIT  [0-9]")
    );
    assert!(ask("rename", 2, 2)["error"]["message"].as_str().unwrap().contains("other specs"));

    // The editor's text counts, though it is not saved.
    client.open(&common, "\nDIGIT [0-9\n");
    let found = published(&mut client, &spec, |found| found[0].is_object());
    assert_eq!(found[0]["range"]["start"], json!({ "line": 0, "character": 10 }));
    assert_eq!(
        found[0]["relatedInformation"][0]["location"]["range"]["start"],
        json!({ "line": 1, "character": 6 })
    );
    assert!(
        published(&mut client, &common, |_| true)[0]["message"]
            .as_str()
            .unwrap()
            .contains("never closed")
    );

    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": common } }));
    published(&mut client, &spec, |found| *found == json!([]));
}
