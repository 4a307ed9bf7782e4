//! SHIORI as other programs meet it: `pasta shiori` and the C functions.

use crate::support::{Folder, pasta};

const COUNTER: &str = "*OnCount\n  $*n += 1\n  A: n=$*n\n*OnFail\n  A: $unset\n";
const COUNT: &str = "GET SHIORI/3.0\r\nCharset: UTF-8\r\nID: OnCount\r\n\r\n";

fn serve(folder: &Folder, input: impl Into<Vec<u8>>) -> (Option<i32>, Vec<String>) {
    let output = pasta().arg("shiori").arg(&folder.path).write_stdin(input).output().unwrap();
    let replies = String::from_utf8(output.stdout).unwrap();
    (output.status.code(), replies.split_inclusive("\r\n\r\n").map(str::to_owned).collect())
}

#[test]
fn the_command_answers_each_request_and_saves() {
    let folder = Folder::new(&[("ghost/master/dic/a.pasta", COUNTER)]);
    let typed = "\nnonsense\n\n\nGET SHIORI/3.0\nID: OnCount\n\nGET SHIORI/3.0\nID: OnCou";
    let (status, replies) = serve(&folder, [COUNT, typed].concat());
    let statuses: Vec<_> = replies.iter().map(|reply| &reply[11..14]).collect();
    assert_eq!((status, statuses), (Some(0), vec!["200", "400", "200", "400"]));
    assert!(folder.path.join("ghost/master/profile/save.json").exists());
    assert!(serve(&folder, COUNT).1[0].contains("n=3"));
}

#[test]
fn the_command_refuses_an_endless_request_and_reads_the_next() {
    let folder = Folder::new(&[("dic/a.pasta", COUNTER)]);
    let endless = format!("GET SHIORI/3.0\r\nID: OnCount\r\nX: {}\r\n\r\n", "x".repeat(17 << 20));
    let (_, replies) = serve(&folder, endless + COUNT);
    assert_eq!(replies.len(), 2);
    assert!(replies[0].starts_with("SHIORI/3.0 400") && replies[1].contains("n=1"));
}

#[test]
fn the_command_takes_bare_line_feeds_between_crlfs_as_part_of_a_value() {
    let folder = Folder::new(&[("dic/a.pasta", "*OnEcho\n  A: $1\n")]);
    let request = |value| {
        format!("GET SHIORI/3.0\r\nID: OnEcho\r\nReference0: {value}\r\nReference1: whole\r\n\r\n")
    };
    let (_, replies) = serve(&folder, ["a\n\nb", "a\n", "a\n\n\n"].map(request).concat());
    assert_eq!(replies.len(), 3);
    assert!(replies.iter().all(|reply| reply.contains(r"Value: \0whole\e")), "{replies:?}");
}

#[test]
fn the_exit_status_tells_of_errors() {
    let folder = Folder::new(&[("dic/a.pasta", COUNTER)]);
    assert_eq!(serve(&folder, COUNT.replace("OnCount", "OnFail")).0, Some(1));
    let (status, replies) = serve(&Folder::new(&[]), COUNT.replace("OnCount", "OnBoot"));
    assert_eq!(status, Some(2));
    assert!(replies[0].contains("Value: ") && replies[0].contains("nothing to load"));
    pasta().arg("shiori").arg(folder.path.join("absent")).assert().code(2).stdout("");
}

#[cfg(all(unix, feature = "shiori"))]
mod c_interface {
    use std::ffi::{c_int, c_long};
    use std::os::unix::ffi::OsStrExt as _;
    use std::{ptr, thread};

    use super::{COUNT, COUNTER, Folder};
    use crate::extending::peers::eventually;

    unsafe extern "C" {
        safe fn malloc(size: usize) -> *mut u8;
        fn free(block: *mut u8);
        fn load(folder: *mut u8, length: c_long) -> c_int;
        fn request(text: *mut u8, length: *mut c_long) -> *mut u8;
        safe fn unload() -> c_int;
        fn multi_load(folder: *mut u8, length: c_long) -> c_long;
        fn multi_request(id: c_long, text: *mut u8, length: *mut c_long) -> *mut u8;
        safe fn multi_unload(id: c_long) -> c_int;
    }

    fn give(bytes: &[u8]) -> (*mut u8, c_long) {
        let block = malloc(bytes.len());
        // SAFETY: the block is new and of this size.
        unsafe { block.copy_from(bytes.as_ptr(), bytes.len()) };
        (block, bytes.len() as c_long)
    }

    fn path(folder: &Folder, end: &str) -> (*mut u8, c_long) {
        give(&[folder.path.as_os_str().as_bytes(), end.as_bytes()].concat())
    }

    /// Without an ID it asks the ghost of `load`.
    fn ask(id: Option<c_long>, (text, mut length): (*mut u8, c_long)) -> String {
        // SAFETY: the text is null or from `give`, and the reply is ours to read and free.
        unsafe {
            let reply = match id {
                Some(id) => multi_request(id, text, &raw mut length),
                None => request(text, &raw mut length),
            };
            let bytes = std::slice::from_raw_parts(reply, length as usize + 1).to_vec();
            free(reply);
            String::from_utf8(bytes).unwrap().strip_suffix('\0').unwrap().to_owned()
        }
    }

    fn count(id: Option<c_long>) -> String {
        ask(id, give(COUNT.as_bytes()))
    }

    #[test]
    fn a_talk_that_waits_for_a_peer_goes_on_whichever_thread_asks() {
        let settings = "[saori.s]\nprogram = '/bin/sh'\ntimeout = 60000\nbackground = true\n\
                        args = ['-c', 'until [ -e $0 ]; do sleep 0.01; done; echo $0']";
        let rune = r#"fn both() { ["a", "b", "c"].iter().map(|it| pasta::saori("s", it).result).collect::<String>() }"#;
        let script = "*OnAsk\n  $x = @both()\n  A: got $x";
        let folder =
            Folder::new(&[("pasta.toml", settings), ("main.rune", rune), ("dic/a.pasta", script)]);
        let (start, length) = path(&folder, "/");
        // SAFETY: the path is from `give`.
        let id = unsafe { multi_load(start, length) };
        let on_new_thread = |event| {
            let request = format!("GET SHIORI/3.0\r\nID: {event}\r\nReference3: 1\r\n\r\n");
            thread::spawn(move || ask(Some(id), give(request.as_bytes()))).join().unwrap()
        };
        assert!(on_new_thread("OnAsk").starts_with("SHIORI/3.0 204"));
        ["a", "b", "c"].iter().for_each(|gate| folder.write(gate, ""));
        let said = |reply: &String| !reply.starts_with("SHIORI/3.0 204");
        let reply = eventually(|| Some(on_new_thread("OnSecondChange")).filter(said));
        assert!(reply.contains(r"Value: \0got abc\e"), "{reply}");
        std::fs::remove_file(folder.path.join("a")).unwrap();
        on_new_thread("OnAsk");
        assert_eq!(thread::spawn(move || multi_unload(id)).join().unwrap(), 1);
    }

    /// One test, because the process has one such ghost.
    #[test]
    fn one_ghost_loads_unloads_and_loads_again() {
        let folder = Folder::new(&[("dic/a.pasta", COUNTER)]);
        let load_with = |(start, length)| {
            // SAFETY: the path is null or from `give`.
            unsafe { load(start, length) }
        };
        assert!(count(None).starts_with("SHIORI/3.0 500"));
        assert_eq!(load_with((ptr::null_mut(), 5)), 0);
        for (round, end) in ["", "/", "/\0"].into_iter().enumerate() {
            assert_eq!(load_with(path(&folder, end)), 1);
            assert!(count(None).contains(&format!("n={}", round + 1)));
            assert_eq!(unload(), 1);
        }
        assert_eq!(load_with(path(&folder, "")), 1);
        assert!(count(None).contains("n=4"));
        assert_eq!(load_with(path(&folder, "")), 1);
        assert!(count(None).contains("n=5"), "a second load saves the first");
        assert!(ask(None, (ptr::null_mut(), 9)).starts_with("SHIORI/3.0 400"));
        assert!(ask(None, (give(b"x").0, -1)).starts_with("SHIORI/3.0 400"));
        assert_eq!((unload(), unload()), (1, 1));
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn two_copies_of_the_library_each_keep_their_limits() {
        use libloading::os::unix::{Library, RTLD_GLOBAL, RTLD_NOW};
        type Load = unsafe extern "C" fn(*mut u8, c_long) -> c_long;
        type Request = unsafe extern "C" fn(c_long, *mut u8, *mut c_long) -> *mut u8;

        let built = std::env::current_exe().unwrap().with_file_name("libpasta_rune.so");
        let folders = [(); 2].map(|()| {
            Folder::new(&[
                ("dic/a.pasta", "*OnCount\n  A: @f()\n"),
                ("main.rune", "fn f() { (0..50000000).iter().count() }"),
                ("pasta.toml", "[ghost]\nlang = \"en\"\n[limits]\ntime = 100\n"),
            ])
        });
        for folder in &folders {
            let copy = folder.path.join("shiori.so");
            std::fs::copy(&built, &copy).unwrap();
            let ((start, size), (text, mut length)) = (path(folder, ""), give(COUNT.as_bytes()));
            // SAFETY: the library is ours and stays loaded, and the blocks are from `give`.
            let reply = unsafe {
                let library = Library::open(Some(&copy), RTLD_NOW | RTLD_GLOBAL).unwrap();
                assert!(library.get::<Load>(b"__rune_alloc_memory_take").is_err());
                let id = library.get::<Load>(b"multi_load").unwrap()(start, size);
                let reply =
                    library.get::<Request>(b"multi_request").unwrap()(id, text, &raw mut length);
                std::mem::forget(library);
                String::from_utf8_lossy(std::slice::from_raw_parts(reply, length as usize))
            };
            assert!(reply.contains("more than 100 ms"), "{reply}");
        }
    }

    #[test]
    fn several_ghosts_are_called_from_many_threads() {
        let folders = [(); 2].map(|()| Folder::new(&[("dic/a.pasta", COUNTER)]));
        let ids = folders.each_ref().map(|folder| {
            let load = || {
                let (start, length) = path(folder, "/");
                // SAFETY: the path is from `give`.
                unsafe { multi_load(start, length) }
            };
            thread::scope(|scope| scope.spawn(load).join().unwrap())
        });
        thread::scope(|scope| {
            for id in [ids[0], ids[1], ids[0], ids[0]] {
                scope.spawn(move || (0..200).for_each(|_| drop(count(Some(id)))));
            }
        });
        assert!(count(Some(ids[0])).contains("n=601"));
        assert_eq!((multi_unload(ids[0]), multi_unload(ids[0])), (1, 0));
        assert!(count(Some(ids[0])).starts_with("SHIORI/3.0 500"));
        assert!(count(Some(ids[1])).contains("n=201"));
        assert_eq!(multi_unload(ids[1]), 1);
    }
}
