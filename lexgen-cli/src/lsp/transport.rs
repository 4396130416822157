//! Messages in and out. `lsp-server`'s own reader ends at the first malformed one, and ours goes on.

use std::io::{BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde::Serialize;
use serde_json::{Value, json};

const LENGTH_HEADER: &str = "content-length:";
const LONGEST_HEADER: u64 = 1 << 20;
/// No spec is read that is larger.
const LONGEST_MESSAGE: u64 = 256 << 20;

/// The next message that is well formed, or `None` at the end of input.
pub fn receive(input: &mut impl BufRead) -> Option<Message> {
    loop {
        let mut body = Vec::new();
        let length = next_length(input)?;
        input.take(length).read_to_end(&mut body).ok()?;
        let value = match serde_json::from_slice::<Value>(&body) {
            Ok(value) => value,
            Err(why) => {
                refuse(&Value::Null, ErrorCode::ParseError, &why.to_string());
                continue;
            }
        };
        // With a method that is no string, a request would pass for a response.
        let has_method = value.get("method").is_none_or(Value::is_string);
        match serde_json::from_value(value.clone()) {
            Ok(message) if has_method => return Some(message),
            _ => refuse(
                &value["id"],
                ErrorCode::InvalidRequest,
                "this is not a request or a notification",
            ),
        }
    }
}

/// Reads to the end of the next headers that give a length. What is before them is passed over, and
/// that may be the body of a message whose headers gave none.
fn next_length(input: &mut impl BufRead) -> Option<u64> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, number)) = line.rsplit_once(LENGTH_HEADER) {
            length = number.trim().parse().ok().filter(|&length| length <= LONGEST_MESSAGE);
        } else if line.trim().is_empty() && length.is_some() {
            return length;
        }
    }
}

fn refuse(id: &Value, code: ErrorCode, message: &str) {
    let body =
        json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": message } })
            .to_string();
    let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
    let mut output = std::io::stdout().lock();
    output.write_all(framed.as_bytes()).and_then(|()| output.flush()).ok();
}

/// If the editor has gone, the end of its input will say so.
fn send(message: Message) {
    message.write(&mut std::io::stdout().lock()).ok();
}

/// Why a request has no result.
pub struct Refusal(pub ErrorCode, pub String);

pub fn respond(id: RequestId, outcome: Result<Value, Refusal>) {
    send(Message::Response(match outcome {
        Ok(result) => Response::new_ok(id, result),
        Err(Refusal(code, message)) => Response::new_err(id, code as i32, message),
    }));
}

pub fn notify(method: &str, parameters: impl Serialize) {
    send(Notification::new(method.into(), parameters).into());
}

/// Sends a request to the editor, whose answer is of no interest.
pub fn request(id: RequestId, method: &str, parameters: impl Serialize) {
    send(Request::new(id, method.into(), parameters).into());
}
