use super::*;

fn shell_in(root: &str, files: &[(&str, &[u8])]) -> Option<Shell> {
    let top = tempfile::tempdir().unwrap();
    fs::create_dir_all(top.path().join(root).join("dic")).unwrap();
    fs::create_dir_all(top.path().join("Shell/Master")).unwrap();
    for (name, bytes) in files {
        fs::write(top.path().join("Shell/Master").join(name), bytes).unwrap();
    }
    Shell::read(&Files::open(&top.path().join(root)).unwrap())
}

#[test]
fn finds_the_shell_of_a_bare_and_of_an_installed_ghost() {
    let files: &[(&str, &[u8])] = &[("SURFACE0003.PNG", b""), ("surface4.pna", b"")];
    for root in ["", "ghost/master"] {
        assert_eq!(shell_in(root, files).unwrap().surface_names(), ["3"]);
    }
    assert!(shell_in("some/folder", files).is_none());
    assert!(shell_in("", &[("descript.txt", b"name,empty")]).is_none());
}

#[test]
fn reads_lists_ranges_exclusions_and_appends() {
    let text = b"surface1,surface2\n{\n}\nsurface10-14,!11-12,11 // why\n{\n}\n\
        surface.append20-22{\n}\nsurface4000000000-4294967295 {}";
    let shell = shell_in("", &[("surfaces2.txt", text)]).unwrap();
    assert_eq!(shell.surface_names()[..6], ["1", "2", "10", "13", "14", "4000000000"]);
    assert!(["-1", "013", "4294967295"].iter().all(|id| shell.has_surface(id, None)));
    assert!(!["11", "20", "x", ""].iter().any(|id| shell.has_surface(id, None)));
}

#[test]
fn aliases_belong_to_their_spot_in_any_encoding() {
    let text = "surface1,2,11\r\n{\r\n}\r\nsurface5\r\n{\r\nname,笑顔\r\n}\r\n\
        sakura.surface.alias\r\n{\r\n照れ,[1, 2]\r\n空,[99]\r\n}\r\n\
        char2.surface.alias\r\n{\r\n照れ,[11]\r\n}";
    for bytes in [text.as_bytes(), &encoding_rs::SHIFT_JIS.encode(text).0] {
        let shell = shell_in("", &[("surfaces.txt", bytes)]).unwrap();
        assert_eq!(shell.numbers_of("照れ", Some(0)), [1, 2]);
        assert_eq!(shell.numbers_of("照れ", Some(2)), [11]);
        assert_eq!(shell.numbers_of("照れ", None), [1, 2, 11]);
        assert_eq!(shell.numbers_of("笑顔", Some(1)), [5]);
        assert!(!shell.has_surface("照れ", Some(1)) && !shell.has_surface("空", None));
    }
}

#[test]
fn elements_lie_on_the_picture_unless_element_0_replaces_it() {
    let text = b"surface0\n{\nelement2,overlay,b.png,3,-4\nelement1,overlay,parts\\a.png,1,2\n\
        collision0,1,2,3,4,Head\ncollision1,1,2,x,4,Bad\n}\n\
        surface1\n{\nelement0,base,c.png,0,0\n}\n\
        surface.append0-1\n{\ncollisionex5,Face,circle,9,9,5\n}";
    let files: &[(&str, &[u8])] =
        &[("surfaces.txt", text), ("surface0.png", b""), ("surface1.png", b"")];
    let shell = shell_in("", files).unwrap();
    let describe = |number| {
        let Surface { elements, regions } = shell.surface(number);
        let elements = elements.iter().map(|it| format!("{}@{},{}", it.file, it.x, it.y));
        let regions = regions.iter().map(|it| format!("{}{:?}", it.name, it.coordinates));
        elements.chain(regions).collect::<Vec<_>>().join(" ")
    };
    let first = "surface0.png@0,0 parts/a.png@1,2 b.png@3,-4 Head[1, 2, 3, 4] Face[9, 9, 5]";
    assert_eq!(describe(0), first);
    assert_eq!(describe(1), "c.png@0,0 Face[9, 9, 5]");
}
