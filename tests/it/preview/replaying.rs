//! What plays after a file is saved, and with which variables.

use serde_json::{Value as Json, json};

use super::{Preview, said};
use crate::support::Folder;

const FILE: &str = "dic/talk.pasta";

fn open(script: &str) -> (Folder, Preview) {
    let ghost = Folder::new(&[(FILE, script)]);
    let preview = Preview::start(&ghost.path);
    (ghost, preview)
}

/// Does what the page does. Each script differs in length, for file systems with coarse times.
fn save(ghost: &Folder, preview: &Preview, script: &str) -> Json {
    let before = preview.just("status")["version"].clone();
    ghost.write(FILE, script);
    assert_ne!(preview.just("status")["version"], before);
    preview.just("replay")
}

#[test]
fn timers_outlast_an_edit_and_a_replay_counts_and_queues_nothing_twice() {
    let script = "*OnSet\n !after 99 >ring\n !next >kept\n A: @visits(OnSet)\n*ring\n A: ring\n*kept\n A: kept\n";
    let (ghost, preview) = open(script);
    assert_eq!(said(&preview.fire("OnSet", &[])), "1");
    assert_eq!(said(&save(&ghost, &preview, &script.replace("A: ring", "A: chime"))), "1");
    assert_eq!(said(&preview.just("timer")), "chime");
    assert_eq!(said(&preview.fire("OnTalk", &[])), "kept");
    assert_eq!([preview.just("timer"), preview.fire("OnTalk", &[])], [Json::Null, Json::Null]);
}

#[test]
fn the_drawn_namesake_is_replayed_however_it_is_edited() {
    let talks: String = (0..30).map(|n| format!("*chat\n A: <{n}>\n")).collect();
    let script = format!("*OnTalk\n ?chat\n{talks}");
    let (ghost, preview) = open(&script);
    let drawn = said(&preview.fire("OnTalk", &[]));

    let edited = format!("# a\n# b\n{}", script.replace(&drawn, "edited"));
    assert_eq!(said(&save(&ghost, &preview, &edited)), "edited");
    let with_another_above = format!("*chat\n A: new\n{edited}");
    assert_eq!(said(&save(&ghost, &preview, &with_another_above)), "edited");
    let unbalanced = edited.replace("edited", "edited\n !if true");
    assert_eq!(save(&ghost, &preview, &unbalanced), json!(null));
    let mended = with_another_above.replace("edited", "mended it");
    assert_eq!(said(&save(&ghost, &preview, &mended)), "mended it");
    let renamed = mended.replace("*chat\n A: mended it", "*other\n A: renamed it");
    assert_eq!(said(&save(&ghost, &preview, &renamed)), "renamed it");
}

#[test]
fn a_replay_has_the_arguments_and_variables_that_the_label_began_with() {
    let script = "*OnPoke\n $*total=10\n $mood=glad\n ?answer(7)\n\
        *answer\n $*total+=1\n A: $0 $r0 $mood $*total\n";
    let (ghost, preview) = open(script);
    assert_eq!(said(&preview.fire("OnPoke", &["x"])), "7 x glad 11");
    assert_eq!(said(&preview.just("replay")), "7 x glad 11");
    preview.order(json!({ "do": "set", "name": "＄＊ｔｏｔａｌ", "value": "４０" }));
    assert_eq!(said(&save(&ghost, &preview, &script.replace("A: ", "A: so "))), "so 7 x glad 41");
}

#[test]
fn the_current_label_is_the_caller_that_speaks_and_then_the_chosen_one() {
    let script = "*OnTalk\n >hello\n A: tea?\n @?yes \"Yes\"\n -yes\n A: here\n*hello\n A: hi,\n";
    let (_ghost, preview) = open(script);
    preview.fire("OnTalk", &[]);
    let question = preview.just("replay");
    assert_eq!((&*said(&question), &question["awaits"]), ("hi,tea?", &json!("choice")));
    let answer = |choice| json!({ "do": "continue", "talk": question["talk"], "choice": choice });
    assert_eq!(preview.try_order(&answer(1)).0, 409);
    assert_eq!(said(&preview.order(answer(0))), "here");
    assert_eq!(preview.try_order(&answer(0)).0, 409);
    assert_eq!(said(&preview.just("replay")), "here");
}

#[test]
fn an_edited_first_value_shows_unless_the_variable_has_been_changed() {
    let script = |value| format!("*init\n a: {value}\n b: {value}\n*show\n A: $*a $*b\n");
    let (ghost, preview) = open(&script(1));
    assert_eq!(said(&preview.just("replay")), "1 1");
    let status = preview.order(json!({ "do": "set", "name": "b", "value": "「5」" }));
    assert_eq!(status["variables"], json!([["a", "1"], ["b", "\"5\""]]));
    assert_eq!(said(&save(&ghost, &preview, &script(22))), "22 5");
    preview.order(json!({ "do": "set", "name": "b", "value": null }));
    assert_eq!(said(&preview.just("replay")), "22 22");
}

#[test]
fn the_last_good_files_play_on_while_there_is_nothing_to_load() {
    let (ghost, preview) = open("*one\n A: first\n");
    assert_eq!(said(&preview.just("replay")), "first");
    std::fs::remove_file(ghost.path.join(FILE)).unwrap();
    preview.just("status");
    assert!(preview.just("overview")["failure"].as_str().unwrap().contains("nothing to load"));
    assert_eq!(said(&preview.just("replay")), "first");
    assert_eq!(said(&save(&ghost, &preview, "*one\n A: second\n")), "second");
    assert_eq!(preview.just("overview")["failure"], json!(null));
}

#[test]
fn the_real_save_is_neither_read_nor_written() {
    let script = "*init\n n: 0\n*OnClose\n $*n+=1\n A: $*n\n";
    let ghost = Folder::new(&[(FILE, script), ("pasta.toml", "[ghost]\nsave_interval = 1\n")]);
    let mut real = pasta_rune::Ghost::builder().save_in_profile().load(&ghost.path).unwrap();
    real.set("n", 500).unwrap();
    drop(real);
    let profile = || {
        let entries = ghost.path.join("profile").read_dir().unwrap().map(|it| it.unwrap().path());
        entries
            .map(|path| (std::fs::read(&path).unwrap(), path))
            .collect::<std::collections::BTreeSet<_>>()
    };
    let before = profile();

    let preview = Preview::start(&ghost.path);
    assert_eq!(said(&preview.fire("OnClose", &[])), "1");
    preview.order(json!({ "do": "clock", "time": "2999-01-01T00:00" }));
    assert_eq!(said(&preview.fire("OnClose", &[])), "2");
    preview.just("reset");
    assert_eq!(said(&preview.fire("OnClose", &[])), "1");
    drop(preview);
    assert_eq!(profile(), before);
}

#[test]
fn a_story_keeps_its_place_through_edits_and_mistakes() {
    let story = |word| format!("\"a/\" $1 += 1 \"b/\" \"the {word} $1/\" \"d/\"");
    let ghost = Folder::new(&[("main.adv", &story("frist"))]);
    let preview = Preview::start(&ghost.path);
    let mut stretch = preview.just("replay");
    for _ in 0..2 {
        stretch = preview.order(json!({ "do": "continue", "talk": stretch["talk"] }));
    }
    let after_saving = |text: String| {
        ghost.write("main.adv", text);
        preview.just("status");
        said(&preview.just("replay"))
    };
    assert_eq!(after_saving(story("first one")), "the first one 1");
    assert!(!after_saving(story("\" ( \"")).contains("the"));
    assert_eq!(after_saving(story("first")), "the first 1");
    assert_eq!(said(&preview.just("replay")), "a");
}

#[test]
fn a_story_replays_the_label_that_called_and_writes_no_save() {
    let story =
        |word| format!("\"a/\"\nnext:\n$1 += 1\nsave\ncall tell\ndef tell {{\n\"{word}$1/\"\n}}\n");
    let ghost = Folder::new(&[("main.adv", &story("b"))]);
    let preview = Preview::start(&ghost.path);
    let first = preview.just("replay");
    assert_eq!(said(&preview.order(json!({ "do": "continue", "talk": first["talk"] }))), "b1");
    ghost.write("main.adv", story("edited"));
    preview.just("status");
    assert_eq!(said(&preview.just("replay")), "edited1");
    assert_eq!(ghost.path.read_dir().unwrap().count(), 1);
}
