//! Who is answered, and with what.

use std::net::{Ipv4Addr, TcpListener, TcpStream};

use serde_json::json;

use super::Preview;
use crate::support::{Folder, pasta, repository};

const TALK: (&str, &str) = ("dic/talk.pasta", "*OnTalk\n A: hello\n");

#[test]
fn only_its_own_host_is_answered() {
    let ghost = Folder::new(&[TALK]);
    let preview = Preview::start(&ghost.path);
    let status = |headers: &str| preview.exchange(&format!("GET / HTTP/1.1\r\n{headers}\r\n")).0;
    assert_eq!(status("Host: 127.0.0.1:PORT\r\n"), 200);
    assert_eq!(status("host: localhost:PORT\r\n"), 200);
    for headers in [
        "",
        "Host: ghost.example:PORT\r\n",
        "Host: 127.0.0.1.ghost.example:PORT\r\n",
        "Host: 127.0.0.1\r\n",
        "Host: 127.0.0.1:PORT0\r\n",
        "Host: 127.0.0.1:PORT\r\nHost: ghost.example\r\n",
        "Host: 127.0.0.1:PORT\r\nOrigin: http://ghost.example\r\n",
    ] {
        assert_eq!(status(headers), 403, "{headers}");
    }
}

#[test]
fn an_order_from_another_origin_does_nothing() {
    let ghost = Folder::new(&[TALK]);
    let preview = Preview::start(&ghost.path);
    let order = json!({ "do": "set", "name": "x", "value": "1" });
    for origin in [
        "",
        "Origin: null\r\n",
        "Origin: http://ghost.example\r\n",
        "Origin: http://127.0.0.1\r\n",
        "Origin: https://127.0.0.1:PORT\r\n",
        "Origin: http://127.0.0.1:PORT.ghost.example\r\n",
    ] {
        let headers = format!("Host: 127.0.0.1:PORT\r\n{origin}");
        assert_eq!(preview.post(&headers, &order.to_string()).0, 403, "{origin}");
    }
    assert_eq!(preview.get("/api").0, 404);
    assert_eq!(preview.just("status")["variables"], json!([]));
    assert_eq!(preview.order(order)["variables"], json!([["x", "1"]]));
}

#[cfg(target_os = "linux")]
#[test]
fn it_listens_on_loopback_alone() {
    let ghost = Folder::new(&[TALK]);
    let preview = Preview::start(&ghost.path);
    let table = std::fs::read_to_string("/proc/net/tcp").unwrap();
    let rows = table.lines().map(|row| row.split_whitespace().collect::<Vec<_>>());
    let port = format!(":{:04X}", preview.port);
    let listening: Vec<_> =
        rows.filter(|row| row[3] == "0A" && row[1].ends_with(&port)).map(|row| row[1]).collect();
    let loopback = u32::from_ne_bytes(Ipv4Addr::LOCALHOST.octets());
    assert_eq!(listening, [format!("{loopback:08X}{port}")]);
}

#[test]
fn every_file_of_the_page_is_built_in_and_sent_with_the_policy() {
    let ghost = Folder::new(&[TALK, ("main.js", "the ghost's own")]);
    let preview = Preview::start(&ghost.path);
    let page = repository().join("src/tools/preview/page");
    let mut paths = vec![page.clone()];
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if !path.ends_with("types.d.ts") {
            let name = path.strip_prefix(&page).unwrap().to_str().unwrap().replace('\\', "/");
            let (_, head, body) = preview.get(&format!("/{name}"));
            assert_eq!(body, std::fs::read_to_string(&path).unwrap(), "{name}");
            assert!(
                head.contains("Content-Security-Policy: default-src 'none'; script-src 'self';")
            );
            assert!(head.contains("nosniff") && !head.contains("unsafe-"), "{head}");
        }
    }
}

#[test]
fn only_pictures_inside_the_ghost_are_served() {
    let ghost =
        Folder::new(&[TALK, ("bg/海 1.png", "inside"), ("profile/save.json", "{}"), ("a.svg", "")]);
    ghost.write("../secret.png", "outside");
    let preview = Preview::start(&ghost.path);
    assert_eq!(preview.get("/picture/bg/%E6%B5%B7%201.png?1").2, "inside");
    let absolute = format!("/picture/{}", ghost.path.with_file_name("secret.png").display());
    for path in [
        "/picture/../secret.png",
        "/picture/%2e%2e/secret.png",
        "/picture/bg%2f..%2f..%2fsecret.png",
        "/picture/..%5csecret.png",
        "/picture/%00.png",
        "/picture/%ff.png",
        "/picture/",
        &absolute,
        "/picture/profile/save.json",
        "/picture/a.svg",
        "/../secret.png",
        "/dic/talk.pasta",
    ] {
        assert_eq!(preview.get(path).0, 404, "{path}");
    }
    let listing = preview.order(json!({ "do": "listing", "file": "../secret.png", "line": 1 }));
    assert_eq!(listing, json!(null));
}

#[cfg(unix)]
#[test]
fn links_do_not_lead_out_of_the_ghost() {
    let surfaces = "surface1\n{\nelement0,base,../../../out/secret.png,0,0\n}";
    let ghost =
        Folder::new(&[TALK, ("own.png", "inside"), ("shell/master/surfaces.txt", surfaces)]);
    ghost.write("../out/secret.png", "outside");
    ghost.write("../out/secret.pasta", "*OnSecret\n A: hidden\nhidden and malformed\n");
    ghost.write("../out/secret.txt", "surface1\n{\ncollision0,0,0,1,1,hidden\n}");
    let link = |target: &str, name| {
        std::os::unix::fs::symlink(ghost.path.join(target), ghost.path.join(name)).unwrap()
    };
    link("own.png", "alias.png");
    link("../out", "dic/linked");
    link("../out/secret.png", "shell/master/surface0.png");
    link("../out/secret.txt", "shell/master/surfaces2.txt");
    link("../out/secret.txt", "main.rune");
    let preview = Preview::start(&ghost.path);

    assert_eq!(preview.get("/picture/alias.png").2, "inside");
    assert_eq!(preview.get("/picture/shell/master/surface0.png").0, 404);
    assert_eq!(preview.get("/picture/dic/linked/secret.png").0, 404);
    let surface = preview.order(json!({ "do": "surfaces", "numbers": [1] }));
    assert_eq!(surface, json!([{ "layers": [], "regions": [], "animations": [] }]));

    let overview = preview.just("overview");
    assert_eq!(overview["left_out"], json!(["dic/linked/secret.pasta", "main.rune"]));
    assert!(!overview.to_string().contains("hidden"), "{overview}");
    assert_eq!(preview.fire("OnSecret", &[]), json!(null));
    let listing = preview.order(json!({ "do": "listing", "file": "main.rune", "line": 1 }));
    assert_eq!(listing["source"], json!([""]));
}

#[test]
fn bad_requests_are_refused_and_an_idle_connection_holds_nobody_up() {
    let ghost = Folder::new(&[TALK]);
    let preview = Preview::start(&ghost.path);
    let connect = |_| TcpStream::connect((Ipv4Addr::LOCALHOST, preview.port)).unwrap();
    let _idle: Vec<_> = (0..8).map(connect).collect();
    assert_eq!(preview.exchange("hello\r\n\r\n").0, 400);
    assert_eq!(preview.exchange("POST /api HTTP/1.1\r\nContent-Length: -1\r\n\r\n").0, 400);
    assert_eq!(preview.exchange("POST /api HTTP/1.1\r\nContent-Length: 99999999\r\n\r\n").0, 413);
    for (order, status) in [
        (json!({ "do": "nothing" }), 400),
        (json!({ "do": "label", "version": 0, "id": 99, "references": [] }), 409),
        (json!({ "do": "label", "version": 7, "id": 0, "references": [] }), 409),
        (json!({ "do": "continue", "talk": 0 }), 409),
        (json!({ "do": "clock", "time": "noon" }), 409),
        (json!({ "do": "set", "name": "＄＊", "value": "1" }), 409),
        (json!({ "do": "listing", "file": TALK.0, "line": u32::MAX }), 200),
    ] {
        assert_eq!(preview.try_order(&order).0, status, "{order}");
    }
    assert_eq!(super::said(&preview.just("replay")), "hello");
}

#[test]
fn a_taken_port_and_an_empty_folder_are_explained() {
    let taken = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let port = taken.local_addr().unwrap().port().to_string();
    for (files, expected) in [(&[TALK][..], "--port 0"), (&[], "nothing to load")] {
        let ghost = Folder::new(files);
        let output = pasta().args(["preview", "--port", &port]).arg(&ghost.path).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
        assert!(message.contains(expected), "{message}");
    }
}

#[cfg(unix)]
#[test]
fn a_story_does_not_include_a_link_that_leads_out() {
    let ghost = Folder::new(&[("main.adv", "#include \"linked.adv\"\n\"own_\"\n")]);
    ghost.write("../secret.adv", "\"hidden\"\n");
    let link = ghost.path.join("linked.adv");
    std::os::unix::fs::symlink(ghost.path.with_file_name("secret.adv"), link).unwrap();
    let preview = Preview::start(&ghost.path);
    let listing = preview.order(json!({ "do": "listing", "file": "linked.adv", "line": 1 }));
    for shown in [preview.just("overview"), listing] {
        assert!(!shown.to_string().contains("hidden"), "{shown}");
    }
    assert!(!super::said(&preview.just("replay")).contains("hidden"));
}
