//! One HTTP request and its response, on a connection of their own.

use std::borrow::Cow;
use std::io::{self, BufRead as _, BufReader, Read, Write};

const MAX_HEAD_LENGTH: u64 = 64 << 10;
const MAX_BODY_LENGTH: usize = 1 << 20;
const MAX_HEADERS: usize = 100;

/// The page may run its own scripts and reach its own server, and nothing else. Trusted Types
/// without a policy make the browser refuse every string that would become HTML.
const SAFETY_HEADERS: &str = "\
    Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; \
    img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    Cross-Origin-Opener-Policy: same-origin\r\n\
    X-Content-Type-Options: nosniff\r\n\
    Referrer-Policy: same-origin\r\n\
    Cache-Control: no-store\r\n";

pub(super) struct Request {
    pub method: String,
    /// Still percent-encoded, and without its query.
    pub path: String,
    headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

pub(super) struct Response {
    status: &'static str,
    content_type: &'static str,
    body: Cow<'static, [u8]>,
}

impl Request {
    pub(super) fn read(stream: impl Read) -> Result<Self, Response> {
        let malformed = || Response::refusal("400 Bad Request", "This is not an HTTP request.");
        let mut reader = BufReader::new(stream);
        let mut head = Vec::new();
        let mut limited = reader.by_ref().take(MAX_HEAD_LENGTH);
        while !head.ends_with(b"\n\r\n") && !head.ends_with(b"\n\n") {
            limited.read_until(b'\n', &mut head).ok().filter(|n| *n > 0).ok_or_else(malformed)?;
        }
        let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
        let mut parsed = httparse::Request::new(&mut headers);
        parsed.parse(&head).ok().filter(httparse::Status::is_complete).ok_or_else(malformed)?;
        let header = |header: &httparse::Header<'_>| {
            (header.name.to_ascii_lowercase(), String::from_utf8_lossy(header.value).into_owned())
        };
        let mut request = Self {
            method: parsed.method.unwrap_or_default().to_owned(),
            path: parsed.path.and_then(|it| it.split('?').next()).unwrap_or_default().to_owned(),
            headers: parsed.headers.iter().map(header).collect(),
            body: Vec::new(),
        };
        let length = request.headers("content-length").next().map_or(Ok(0), str::parse::<usize>);
        let length = length.map_err(|_| malformed())?;
        if length > MAX_BODY_LENGTH {
            return Err(Response::refusal("413 Content Too Large", "The request is too large."));
        }
        request.body.resize(length, 0);
        reader.read_exact(&mut request.body).map_err(|_| malformed())?;
        Ok(request)
    }

    /// Every value of the header of this lower-case name.
    pub(super) fn headers(&self, name: &str) -> impl Iterator<Item = &str> {
        self.headers.iter().filter(move |(found, _)| found == name).map(|(_, value)| value.trim())
    }
}

impl Response {
    pub(super) fn ok(content_type: &'static str, body: impl Into<Cow<'static, [u8]>>) -> Self {
        Self { status: "200 OK", content_type, body: body.into() }
    }

    pub(super) fn refusal(status: &'static str, reason: impl Into<String>) -> Self {
        Self { status, ..Self::ok("text/plain; charset=utf-8", reason.into().into_bytes()) }
    }

    pub(super) fn write(&self, mut stream: impl Write) -> io::Result<()> {
        let Self { status, content_type, body } = self;
        let head = format!(
            "HTTP/1.1 {status}\r\nContent-Type: {content_type}\r\nContent-Length: {}\r\n\
             Connection: close\r\n{SAFETY_HEADERS}\r\n",
            body.len()
        );
        stream.write_all(head.as_bytes())?;
        stream.write_all(body)
    }
}
