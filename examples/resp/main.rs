//! Reads the protocol of Redis from a tokio socket, in constant memory.
//!
//!     cargo run --release --example resp
//!
//! A client on the loopback interface sends a gigabyte of `SET` commands, and the server counts them.

mod protocol;

use std::io;
use std::net::Ipv4Addr;

use protocol::{Frame, LexerFeeder};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};

/// The longest frame that the server accepts, which bounds its memory whatever a client sends.
const MAX_FRAME_BYTES: usize = 1 << 20;
const CHUNK_BYTES: usize = 60_000;

#[derive(Debug, Default, PartialEq)]
struct Totals {
    commands: usize,
    data_bytes: usize,
}

/// Reads frames until the client hangs up. As Redis does, it gives up at the first mistake.
async fn serve(mut socket: TcpStream) -> io::Result<Totals> {
    let mut feeder = LexerFeeder::new();
    feeder.set_token_limit(MAX_FRAME_BYTES);
    let mut chunk = vec![0; CHUNK_BYTES];
    let mut totals = Totals::default();
    while !feeder.is_done() {
        match socket.read(&mut chunk).await? {
            0 => feeder.finish(),
            length => feeder.feed(&chunk[..length]),
        }
        for frame in feeder.tokens() {
            match frame.map_err(io::Error::other)? {
                Frame::Array(_) => totals.commands += 1,
                Frame::Bulk(data) => totals.data_bytes += data.len(),
                _ => {}
            }
        }
    }
    Ok(totals)
}

/// Has a client send `message` so many times, and returns what the server makes of that.
async fn exchange(message: Vec<u8>, times: usize) -> io::Result<Totals> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    let mut client = TcpStream::connect(listener.local_addr()?).await?;
    tokio::spawn(async move {
        for _ in 0..times {
            client.write_all(&message).await?;
        }
        client.shutdown().await
    });
    let (socket, _) = listener.accept().await?;
    serve(socket).await
}

fn run(message: &[u8], times: usize) -> io::Result<Totals> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_io().build()?;
    runtime.block_on(exchange(message.to_vec(), times))
}

fn set_command(value: &[u8]) -> Vec<u8> {
    let head = format!("*3\r\n$3\r\nSET\r\n$3\r\nkey\r\n${}\r\n", value.len());
    [head.as_bytes(), value, b"\r\n"].concat()
}

fn main() -> io::Result<()> {
    let Totals { commands, data_bytes } = run(&set_command(&[0xFF; 4096]), 250_000)?;
    println!("{commands} commands, with {data_bytes} bytes of data");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::protocol::Lexer;
    use super::*;

    /// Any test that needs more memory than this aborts.
    #[global_allocator]
    static ALLOCATOR: cap::Cap<std::alloc::System> = cap::Cap::new(std::alloc::System, 8 << 20);

    #[test]
    fn each_kind_of_frame_is_read() {
        let input = b"+OK\r\n-no\r\n:-7\r\n*2\r\n$4\r\n\r\n$1\r\n$0\r\n\r\n$-1\r\n";
        let expected = [
            Frame::Status(b"OK"),
            Frame::Error(b"no"),
            Frame::Integer(-7),
            Frame::Array(2),
            Frame::Bulk(b"\r\n$1"),
            Frame::Bulk(b""),
            Frame::Null,
        ];
        assert_eq!(Vec::from_iter(Lexer::new(input)), expected.map(Ok));
    }

    #[test]
    fn a_hundred_megabytes_pass_through_a_little_memory() {
        let totals = run(&set_command(&[b'\n'; 99_994]), 1000).unwrap();
        assert_eq!(totals, Totals { commands: 1000, data_bytes: 100_000_000 });
    }

    #[test]
    fn a_false_length_is_an_error_and_reserves_nothing() {
        for (message, error) in [
            (&b"$999999999\r\n"[..], "a token is longer than the limit at 12..12"),
            (b"$1000000\r\nshort", "the input ends too soon at 10..15"),
            (b"$1\r\nlong\r\n", "the data is longer than its length says at 4..7"),
        ] {
            assert_eq!(run(message, 1).unwrap_err().to_string(), error);
        }
    }
}
