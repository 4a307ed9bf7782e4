use pasta_rune::{Arguments, Error, Ghost, GhostBuilder, Token};
use proptest::prelude::*;

use super::said;
use crate::support::{Folder, json_tokens, pasta, transcript};

fn ghost(builder: GhostBuilder, settings: &str, body: &str) -> Ghost {
    let script = format!("*t\n{body}");
    let ghost = builder.load_strings([("pasta.toml", settings), ("t.pasta", &script)]).unwrap();
    assert_eq!(ghost.diagnostics(), []);
    ghost
}

fn with_template(template: &str, body: &str) -> String {
    let settings = format!("[command.c]\nsakura = '{template}'");
    said(&mut ghost(Ghost::builder(), &settings, body), "t", &[])
}

fn listing(arguments: &Arguments) -> Result<Vec<Token>, String> {
    let named = arguments.named.iter().map(|(name, value)| format!("{name}={value}"));
    let all: Vec<_> = arguments.positional.iter().map(ToString::to_string).chain(named).collect();
    Ok(vec![Token::Text { text: format!("({})", all.join("|")) }])
}

#[test]
fn a_declared_command_without_a_template_is_a_token() {
    let mut ghost = ghost(Ghost::builder(), "[command.c]", "  !c(1 to: x)");
    assert_eq!(said(&mut ghost, "t", &[]), "{!c:1,to=x}");
}

#[test]
fn a_template_takes_positional_and_named_arguments() {
    assert_eq!(
        with_template(r"\s[{0}]{{{名}}}\![move,--X={１},%username]", "  ！ｃ（５　名：あ　８０）"),
        r"{s:5}{あ}{raw:\![move,--X=80,%username]}"
    );
    assert_eq!(
        with_template(r#"\![a,"1,{0}","2,3"]"#, r#"  !c("x\"y")"#),
        r#"{raw:\![a,"1,x""y","2,3"]}"#
    );
}

#[test]
fn a_missing_argument_says_nothing_of_the_template() {
    assert_eq!(with_template("a{0}{1}", "  !c(x)\n  A: on"), "{template-argument}on");
}

#[test]
fn the_end_tag_in_a_template_ends_the_talk() {
    assert_eq!(with_template(r"a\eb", "  !c\n  A: more"), "a");
}

#[test]
fn declarations_that_cannot_work_are_reported_at_their_line() {
    let settings = "[command.a]\nsakura = '{0'\n[command.b]\nsakura = '\\s[1'\n[tag.'s[1]x']\n\
                    [saori.c]\n[mcp.\"ｄ\"]\n[command.e]\nsakura = '%property[{0}]'";
    let ghost = Ghost::builder().load_strings([("pasta.toml", settings), ("t.pasta", "")]).unwrap();
    let found: Vec<_> = ghost.diagnostics().iter().map(|d| (d.line, &*d.code)).collect();
    let (template, peer) = ("bad-template", "bad-peer");
    assert_eq!(
        found,
        [(1, template), (3, template), (5, "bad-tag-pattern"), (6, peer), (7, peer), (8, template)]
    );
}

#[test]
fn the_host_comes_before_the_template_and_may_fail() {
    let builder = Ghost::builder()
        .command("c", listing)
        .command("no", |_| Err("refused".into()))
        .command("ask", |_| Ok(vec![Token::Choice { index: 0, text: "?".into() }]))
        .command("stop", |_| Ok(vec![Token::Clear, Token::End, Token::Newline]));
    let body = "  !c(1 k: v)\n  !no\n  !ask\n  !stop\n  A: more";
    let mut ghost = ghost(builder, "[command.c]\nsakura = 'template'", body);
    assert_eq!(said(&mut ghost, "t", &[]), "(1|k=v){host-failed}{host-failed}{c}");
}

#[test]
fn the_longest_pattern_takes_a_tag() {
    let builder =
        Ghost::builder().tag("!", |_| Ok(Vec::new())).tag(r"\![quake]", listing).tag("s", listing);
    let mut ghost = ghost(builder, "", r#"  A: a\![quake,"1,2",3]b\![quakes]c\s5\s[x]\i[1]"#);
    assert_eq!(said(&mut ghost, "t", &[]), r"a(1,2|3)bc(5)(x){raw:\i[1]}");
}

#[test]
fn a_tag_template_is_not_expanded_again() {
    let settings = "[tag.s]\nsakura = '\\s[1{0}]'\n[command.c]\nsakura = '\\s[{0}]'";
    let mut ghost = ghost(Ghost::builder(), settings, "  A: \\s[2]\n  !c(3)");
    assert_eq!(said(&mut ghost, "t", &[]), "{s:12}{s:13}");
}

#[test]
fn a_pattern_that_is_no_tag_fails_the_load() {
    let loaded = Ghost::builder().tag("quake[", listing).load_strings([("t.pasta", "")]);
    assert!(matches!(loaded, Err(Error::Start { .. })));
}

#[test]
fn a_transpiled_program_keeps_its_templates() {
    let settings =
        "[command.c]\nsakura = '\\i[{0}]'\n[tag.i]\nsakura = '<{0}>'\n[mcp.m]\ncommand = 'x'";
    let folder = Folder::new(&[("pasta.toml", settings), ("dic/t.pasta", "*t\n  !c(7)")]);
    let program = folder.path.join("all.rune");
    pasta().arg("transpile").arg(&folder.path).arg("-o").arg(&program).assert().success();
    let output = pasta().args(["run", "--format", "json"]).arg(&program).output().unwrap();
    assert_eq!(transcript(json_tokens(&output.stdout)), "<7>");
    let listed = pasta().arg("check").arg(&program).output().unwrap().stdout;
    assert!(String::from_utf8(listed).unwrap().contains("MCP m (every tool): \"x\""));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(8), failure_persistence: None, ..ProptestConfig::default() })]

    /// The host's handler reads the filled tag back, so any argument that broke out would show.
    #[test]
    fn an_argument_stays_one_piece_of_text(value in r#"[\\\[\],"%{}0se!あ]{1,12}"#) {
        let settings = "[command.c]\nsakura = '\\n{0}\\![t,{0},\"a,{0}\",z]'";
        let mut ghost = ghost(Ghost::builder().tag("![t]", listing), settings, "  !c($0)");
        let expected = format!("{{n}}{value}({value}|a,{value}|z)");
        prop_assert_eq!(said(&mut ghost, "t", &[&value]), expected);
    }
}
