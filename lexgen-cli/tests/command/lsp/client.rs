//! An editor, as far as the tests need one.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::LEXGEN;

pub const URI: &str = "file:///spec.l";

pub struct Client {
    server: Child,
    input: ChildStdin,
    messages: Receiver<Value>,
    /// Those that have come while another was waited for.
    pub passed: Vec<Value>,
    pub text: String,
    last_id: i64,
    version: i64,
}

impl Client {
    /// An editor that takes the protocol's newer forms.
    pub fn with(text: &str) -> Client {
        let capabilities = json!({ "textDocument": {
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "codeAction": { "codeActionLiteralSupport": {} },
        } });
        Client::announcing(&capabilities, text)
    }

    pub fn announcing(capabilities: &Value, text: &str) -> Client {
        let mut server = Command::new(LEXGEN)
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            let mut headers = String::new();
            while output.read_line(&mut headers).unwrap() + output.read_line(&mut headers).unwrap()
                > 0
            {
                let length =
                    headers.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap();
                sender.send(serde_json::from_reader(output.by_ref().take(length)).unwrap()).ok();
                headers.clear();
            }
        });
        let input = server.stdin.take().unwrap();
        let mut client = Client {
            server,
            input,
            messages,
            passed: Vec::new(),
            text: text.into(),
            last_id: 0,
            version: 1,
        };
        assert_eq!(
            client.request("initialize", json!({ "capabilities": capabilities }))["result"]["capabilities"]
                ["hoverProvider"],
            true
        );
        client.notify("initialized", json!({}));
        client.open(URI, text);
        client
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        let document = json!({ "uri": uri, "languageId": "lexgen", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, text: &str) {
        self.text = text.into();
        self.version += 1;
        let document = json!({ "uri": URI, "version": self.version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        );
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    pub fn start(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        self.send(
            &json!({ "jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params })
                .to_string(),
        );
        self.last_id
    }

    pub fn wait(&mut self, is_it: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(at) = self.passed.iter().position(&is_it) {
                return self.passed.remove(at);
            }
            self.passed.push(self.messages.recv_timeout(Duration::from_secs(120)).unwrap());
        }
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.start(method, params);
        self.wait(|message| message["id"] == id && message["method"].is_null())
    }

    /// The next that are published for the last version.
    pub fn diagnostics(&mut self) -> Vec<Value> {
        let version = self.version;
        let published = self.wait(|message| {
            message["params"]["uri"] == URI && message["params"]["version"] == version
        });
        published["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// The position of the `‸` in some text that the spec has.
    pub fn position(&self, marked: &str) -> Value {
        let at = self.text.find(&marked.replace('‸', "")).unwrap() + marked.find('‸').unwrap();
        let lines = Vec::from_iter(self.text[..at].split('\n'));
        json!({ "line": lines.len() - 1, "character": lines[lines.len() - 1].encode_utf16().count() })
    }

    /// The whole response to a request about a place.
    pub fn ask(&mut self, method: &str, marked: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": URI });
        params["position"] = self.position(marked);
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn result(&mut self, method: &str, marked: &str) -> Value {
        let response = self.ask(method, marked, json!({}));
        assert!(response["error"].is_null(), "{response}");
        response["result"].clone()
    }

    pub fn offsets(&self, range: &Value) -> std::ops::Range<usize> {
        let offset = |position: &Value| {
            let [line, units] =
                ["line", "character"].map(|field| position[field].as_u64().unwrap() as usize);
            let start: usize = self.text.split_inclusive('\n').take(line).map(str::len).sum();
            start
                + String::from_utf16(&Vec::from_iter(self.text[start..].encode_utf16().take(units)))
                    .unwrap()
                    .len()
        };
        offset(&range["start"])..offset(&range["end"])
    }

    pub fn slice(&self, range: &Value) -> &str {
        &self.text[self.offsets(range)]
    }

    pub fn edited(&self, edit: &Value) -> String {
        let mut text = self.text.clone();
        for edit in edit["changes"][URI].as_array().unwrap().iter().rev() {
            text.replace_range(self.offsets(&edit["range"]), edit["newText"].as_str().unwrap());
        }
        text
    }

    pub fn leave(mut self) -> Option<i32> {
        self.request("shutdown", Value::Null);
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.server.kill().ok();
        self.server.wait().ok();
    }
}
