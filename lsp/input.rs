//! Passes on the client's messages, mended where they can be. tower-lsp stops at the first that it cannot read.

use serde::Deserialize;
use tokio::io::{
    self, AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, BufReader,
};
use tower_lsp::jsonrpc::{Request, Response};

const PIPE_BYTES: usize = 1 << 20;

#[derive(Deserialize)]
#[serde(untagged)]
#[expect(dead_code, reason = "it is read only to see that it can be")]
enum Message {
    Response(Response),
    Request(Request),
}

/// The input without the messages that tower-lsp would stop at.
pub fn readable(input: impl AsyncRead + Unpin + Send + 'static) -> impl AsyncRead + Unpin {
    let (near, far) = io::duplex(PIPE_BYTES);
    tokio::spawn(pass_on(BufReader::new(input), near));
    far
}

async fn pass_on(
    mut input: BufReader<impl AsyncRead + Unpin>,
    mut output: impl AsyncWrite + Unpin,
) -> io::Result<()> {
    let mut line = Vec::new();
    let mut length = None;
    while input.read_until(b'\n', &mut line).await? > 0 {
        let header = String::from_utf8_lossy(&std::mem::take(&mut line)).to_lowercase();
        if let Some((_, value)) = header.split_once("content-length:") {
            length = value.trim().parse().ok();
        } else if let Some(length) = length.take_if(|_| header.trim().is_empty()) {
            let mut body = Vec::new();
            (&mut input).take(length).read_to_end(&mut body).await?;
            let body = without_lone_surrogates(&String::from_utf8_lossy(&body));
            if serde_json::from_str::<Message>(&body).is_ok() {
                let message = format!("Content-Length: {}\r\n\r\n{body}", body.len());
                output.write_all(message.as_bytes()).await?;
            } else {
                io::stderr()
                    .write_all(b"cgm-lsp: ignored a message that is not JSON-RPC\n")
                    .await?;
            }
        }
    }
    Ok(())
}

/// An editor's text may hold half of a UTF-16 pair. Its replacement is one unit wide too.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(start) = rest.find('\\') {
        let (before, escape) = rest.split_at(start);
        let (length, replacement) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (12, None),
            (Some(0xD800..0xE000), _) => (6, Some("\u{FFFD}")),
            _ => (escape.ceil_char_boundary(2), None),
        };
        mended.extend([before, replacement.unwrap_or(&escape[..length])]);
        rest = &escape[length..];
    }
    mended + rest
}
