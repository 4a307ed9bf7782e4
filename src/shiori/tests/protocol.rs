use encoding_rs::SHIFT_JIS;
use proptest::prelude::*;

use super::{Host, Reply};
use crate::shiori::request::{Malformed, RequestText};

const ECHO: &str = "*OnEcho\n  A: $0\n";

fn references(request: &[u8]) -> Result<Vec<String>, Malformed> {
    let text = RequestText::decode(request)?;
    Ok(text.parse()?.references.iter().map(ToString::to_string).collect())
}

fn echo_in_shift_jis(host: &mut Host, id: &str, text: &str) -> Vec<u8> {
    let request =
        format!("GET SHIORI/3.0\r\nReference0: {text}\r\nID: {id}\r\nCharset: Shift_JIS\r\n\r\n");
    host.shiori.request(&SHIFT_JIS.encode(&request).0)
}

#[test]
fn replies_have_the_form_of_the_specification() {
    let mut host = Host::new(ECHO);
    assert_eq!(
        host.get("OnEcho", &["hi"]).0,
        "SHIORI/3.0 200 OK\r\nCharset: UTF-8\r\nSender: pasta-rune\r\nValue: \\0hi\\e\r\n\r\n"
    );
    assert_eq!(
        host.get("OnNothing", &[]).0,
        "SHIORI/3.0 204 No Content\r\nCharset: UTF-8\r\nSender: pasta-rune\r\n\r\n"
    );
}

#[test]
fn references_come_in_any_order_with_gaps_and_keep_their_text() {
    let request = "GET SHIORI/3.0\r\nReference3:  a: b\nc \r\nreference1:x\r\nReferenceX: no\r\n\
                   Reference0:\r\nID: A\r\n\r\n\0";
    assert_eq!(references(request.as_bytes()).unwrap(), ["", "x", "", " a: b\nc "]);
    assert_eq!(references(b"NOTIFY SHIORI/3.0\nID: A\nReference0: x\n\n").unwrap(), ["x"]);
}

#[test]
fn the_charset_is_read_or_guessed() {
    for charset in ["Charset: Shift_JIS\r\n", "charset: cp932\r\n", "Charset:Windows-31J\r\n", ""] {
        let request = format!("GET SHIORI/3.0\r\nID: A\r\nReference0: 表①ｿ\r\n{charset}\r\n");
        assert_eq!(references(&SHIFT_JIS.encode(&request).0).unwrap(), ["表①ｿ"], "{charset}");
    }
    let unnamed = "GET SHIORI/3.0\r\nID: A\r\nReference0: 表🍝\r\n\r\n";
    assert_eq!(references(unnamed.as_bytes()).unwrap(), ["表🍝"]);
}

#[test]
fn a_malformed_request_gets_400_with_the_reason() {
    let mut host = Host::new(ECHO);
    let cases: [(&[u8], _); 10] = [
        (b"", Malformed::FirstLine),
        (b"GET / HTTP/1.1\r\n\r\n", Malformed::FirstLine),
        (b"GET Sentence SHIORI/2.2\r\nID: A\r\n\r\n", Malformed::FirstLine),
        (b"GET SHIORI/3.0\r\nID: A\r\n", Malformed::Unfinished),
        (b"GET SHIORI/3.0\r\nID A\r\n\r\n", Malformed::Header),
        (b"GET SHIORI/3.0\r\nID: \r\n\r\n", Malformed::NoId),
        (b"GET SHIORI/3.0\r\nCharset: UTF-16\r\nID: A\r\n\r\n", Malformed::Charset),
        (b"GET SHIORI/3.0\r\nCharset: UTF-8\r\nID: \xff\r\n\r\n", Malformed::Bytes),
        (b"GET SHIORI/3.0\r\nID: A\r\nReference4000000000: x\r\n\r\n", Malformed::Reference),
        (b"GET SHIORI/3.0\r\nReference99999999999999999999999: x\r\n\r\n", Malformed::Reference),
    ];
    for (request, why) in cases {
        let reply = Reply(String::from_utf8(host.shiori.request(request)).unwrap());
        assert_eq!(reply.status(), 400);
        assert_eq!(reply.header("ErrorDescription").unwrap(), why.to_string());
    }
    assert_eq!(host.said("OnEcho", &["still here"]), "still here");
}

#[test]
fn a_shiori_2_version_query_is_answered_in_shiori_3() {
    let reply = Host::new(ECHO).shiori.request(b"GET Version SHIORI/2.6\r\nSender: SSP\r\n\r\n");
    assert!(reply.starts_with(b"SHIORI/3.0 200 OK\r\nCharset: UTF-8\r\n"));
}

#[test]
fn a_shift_jis_host_gets_text_it_can_read_and_is_led_to_utf_8() {
    let mut host = Host::new(&format!("{ECHO}*OnEmoji\n  A: 🍝\n*OnYen\n  A: 表¥-\n"));
    let reply = echo_in_shift_jis(&mut host, "OnEcho", "表");
    let reply = Reply(SHIFT_JIS.decode(&reply).0.into_owned());
    assert_eq!((reply.header("Charset"), reply.value()), (Some("Shift_JIS"), r"\0表\e"));
    for (id, text) in [("OnEcho", "ascii"), ("OnEmoji", "🍝"), ("OnYen", "表¥-"), ("OnNone", "")]
    {
        let reply = Reply(String::from_utf8(echo_in_shift_jis(&mut host, id, "ascii")).unwrap());
        assert_eq!((reply.header("Charset"), &*reply.text()), (Some("UTF-8"), text));
    }
}

#[test]
fn no_value_adds_a_header() {
    let mut host = Host::new("@homeurl: $*x\n*OnCommunicate\n  $*x = $0\n  A: $0\n");
    let sneaky = "x\nMarker: y\rMarker: z\0";
    for reply in [host.get("OnCommunicate", &[sneaky]), host.get("homeurl", &[])] {
        assert!(reply.value().contains("Marker: z"), "{reply:?}");
        assert!(!reply.0.replace("\r\n", "").contains(['\r', '\n', '\0']), "{reply:?}");
        assert_eq!(reply.header("Marker"), None);
    }
}

#[test]
fn external_requests_are_ignored_unless_allowed() {
    let script = "@username: Ann\n*OnPing\n  $*pings += 1\n  A: $*pings\n";
    let mut host = Host::new(script);
    let external = "GET SHIORI/3.0\r\nSecurityLevel: external\r\nSecurityLevel: local";
    for id in ["OnPing", "username", "log_path", "OnClose", "OnPastaReload"] {
        assert_eq!(host.send(external, id, &[]).status(), 204, "{id}");
    }
    host.send("NOTIFY SHIORI/3.0\r\nSecurityLevel: External", "OnPing", &[]);
    assert_eq!(host.send("GET SHIORI/3.0\r\nSecurityLevel: local", "OnPing", &[]).text(), "1");

    host.write("pasta.toml", "[shiori]\nallow_external = true");
    assert_eq!(host.restart().send(external, "OnPing", &[]).text(), "2");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_reference_survives_parsing(text in "[^\r]*", index in 0..1024usize) {
        let request = format!("GET SHIORI/3.0\r\nCharset: UTF-8\r\nReference{index}: {text}\r\nID: A\r\n\r\n");
        prop_assert_eq!(references(request.as_bytes()).unwrap().pop(), Some(text));
    }
}
