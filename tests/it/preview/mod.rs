//! `pasta preview` as its page and as strangers see it. tests/preview/ drives the page itself.

mod guards;
mod replaying;

use std::io::{BufRead as _, BufReader, Read as _, Write as _};
use std::net::{Ipv4Addr, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::{Value as Json, json};

struct Preview {
    process: Child,
    port: u16,
}

impl Preview {
    fn start(path: &Path) -> Self {
        let mut process = Command::new(env!("CARGO_BIN_EXE_pasta"))
            .args(["preview", "--port", "0", "--lang", "en"])
            .arg(path)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut url = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut url).unwrap();
        let port = url.strip_prefix("http://127.0.0.1:").unwrap().strip_suffix("/\n").unwrap();
        Self { process, port: port.parse().unwrap() }
    }

    /// The status, the head and the body. `PORT` in the request stands for the port.
    fn exchange(&self, request: &str) -> (u16, String, String) {
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap();
        stream.write_all(request.replace("PORT", &self.port.to_string()).as_bytes()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        let (head, body) = response.split_once("\r\n\r\n").unwrap();
        (head["HTTP/1.1 ".len()..][..3].parse().unwrap(), head.to_owned(), body.to_owned())
    }

    fn get(&self, path: &str) -> (u16, String, String) {
        self.exchange(&format!("GET {path} HTTP/1.1\r\nHost: 127.0.0.1:PORT\r\n\r\n"))
    }

    fn post(&self, headers: &str, body: &str) -> (u16, String) {
        let length = body.len();
        let request =
            format!("POST /api HTTP/1.1\r\n{headers}Content-Length: {length}\r\n\r\n{body}");
        let (status, _, body) = self.exchange(&request);
        (status, body)
    }

    fn try_order(&self, order: &Json) -> (u16, String) {
        self.post("Host: 127.0.0.1:PORT\r\nOrigin: http://127.0.0.1:PORT\r\n", &order.to_string())
    }

    fn order(&self, order: Json) -> Json {
        let (status, body) = self.try_order(&order);
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&body).unwrap()
    }

    fn just(&self, name: &str) -> Json {
        self.order(json!({ "do": name }))
    }

    fn fire(&self, id: &str, references: &[&str]) -> Json {
        self.order(json!({ "do": "events", "events": [{ "id": id, "references": references }] }))
    }
}

impl Drop for Preview {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

fn said(stretch: &Json) -> String {
    let steps = stretch["steps"].as_array().unwrap().iter();
    steps.filter(|step| step["type"] == "text").map(|step| step["text"].as_str().unwrap()).collect()
}
