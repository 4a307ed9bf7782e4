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
        let Surface { elements, regions, .. } = shell.surface(number);
        let elements = elements.iter().map(|it| format!("{}@{},{}", it.file, it.x, it.y));
        let regions = regions.iter().map(|it| format!("{}{:?}", it.name, it.coordinates));
        elements.chain(regions).collect::<Vec<_>>().join(" ")
    };
    let first = "surface0.png@0,0 parts/a.png@1,2 b.png@3,-4 Head[1, 2, 3, 4] Face[9, 9, 5]";
    assert_eq!(describe(0), first);
    assert_eq!(describe(1), "c.png@0,0 Face[9, 9, 5]");
}

fn surface_0(text: &str) -> Surface {
    shell_in("", &[("surfaces.txt", text.as_bytes())]).unwrap().surface(0)
}

fn names(regions: &[Region]) -> Vec<&str> {
    regions.iter().map(|region| region.name.as_str()).collect()
}

#[test]
fn the_old_and_the_new_syntax_of_an_animation_mean_the_same() {
    let old = "surface0\n{\n7interval,random,3\n7option,exclusive\n7pattern1,-1,2\n\
        7pattern0,40,15,OverlayFast,-3,4\n7pattern2,0,0,alternativestart,[1.2]\n\
        7pattern3,0,0,start,[9]\n}";
    let new = "surface0\n{\nanimation7.interval,random,3\nanimation7.option,exclusive\n\
        animation7.pattern0,overlayfast,40,150,-3,4\nanimation7.pattern1,,-1,20\n\
        animation7.pattern2,alternativestart,(1, 2)\nanimation7.pattern3,start,9\n}";
    let animations = surface_0(old).animations;
    assert_eq!(animations, surface_0(new).animations);
    let [Animation { id: 7, period: 3, intervals, patterns, .. }] = &animations[..] else {
        panic!("{animations:?}")
    };
    assert_eq!(intervals, &["random"]);
    let Pattern { method, source, wait, x, y, .. } = &patterns[&0];
    assert_eq!((&**method, &**source, *wait, *x, *y), ("overlayfast", "40", [150, 150], -3.0, 4.0));
    assert_eq!(patterns[&2].targets, ["1", "2"]);
}

#[test]
fn reads_the_options_of_animations_patterns_and_elements() {
    let Surface { elements, animations, .. } = surface_0(
        "surface0\nany words are a comment\n{\n\
        element0,overlay,a.png,1,2,--scaling,50%,-8,--clipping,1,2,3,4,--alpha,9\n\
        animation1.interval,Bind+Talk,2\nanimation1.option,exclusive+background,(3,wink)\n\
        animation1.pattern0,overlay,5,10-90,0,0,--alpha,128\nanimation1.pattern1,move,0,-5,nan\n}",
    );
    let Element { alpha, clipping, scaling, .. } = elements[0].clone();
    assert_eq!((alpha, clipping), (Some(9), Some([1, 2, 3, 4])));
    assert_eq!(scaling.unwrap(), ["50%", "-8"]);
    let Animation { intervals, options, excluded, patterns, .. } = animations[0].clone();
    let words = [intervals, options, excluded].concat().join(" ");
    assert_eq!(words, "bind talk exclusive background 3 wink");
    assert_eq!((patterns[&0].wait, patterns[&0].alpha), ([10, 90], Some(128)));
    assert_eq!((patterns[&1].wait, patterns[&1].x), ([0, 0], 0.0));
}

#[test]
fn a_later_block_adds_to_an_animation_or_defines_it_again() {
    let both = "0interval,never\n0pattern0,1,0\n0pattern1,2,0\n\
        1interval,never\n1pattern0,1,0\n1pattern1,2,0";
    let text = format!(
        "surface.append0\n{{\n2interval,always\n}}\nsurface0\n{{\n{both}\n}}\n\
        surface.append0\n{{\n0pattern2,3,0\n1interval,bind\n1pattern0,4,0\n}}"
    );
    let sources = |it: &Animation| it.patterns.values().map(|it| &*it.source).collect::<String>();
    assert_eq!(surface_0(&text).animations.iter().map(sources).collect::<Vec<_>>(), ["123", "4"]);
}

#[test]
fn the_descript_block_sorts_regions_and_animations() {
    let block = "surface0\n{\ncollision1,0,0,1,1,B\ncollision2,0,0,1,1,C\ncollision0,0,0,1,1,A\n\
        5interval,bind\n3interval,bind\n}";
    for (setting, regions, animations) in [
        ("version,1", ["B", "C", "A"], [3, 5]),
        ("collision-sort,ascend\nanimation-sort,ascend", ["A", "B", "C"], [5, 3]),
        ("collision-sort,descend\nanimation-sort,descend", ["C", "B", "A"], [3, 5]),
    ] {
        let surface = surface_0(&format!("descript\n{{\n{setting}\n}}\n{block}"));
        assert_eq!(names(&surface.regions), regions);
        assert_eq!(surface.animations.iter().map(|it| it.id).collect::<Vec<_>>(), animations);
    }
}

#[test]
fn a_region_needs_all_the_numbers_of_its_shape() {
    let text = "surface0\n{\ncollision0,1,2,3,4,Rect,\ncollisionex1,Short,ellipse,1,2,3\n\
        collisionex2,Line,polygon,1,2,3,4\ncollisionex3,Corner,Polygon,1,2,3,4,5,6,\n\
        collisionex4,Hair,region,map\\a.png,255,0,0,true\ncollisionex5,Star,star,1,2,3,4\n\
        animation1.collisionex0,Hat,circle,1,2,3\n}";
    let shell = shell_in("", &[("surfaces.txt", text.as_bytes())]).unwrap();
    let regions = shell.surface(0).regions;
    assert_eq!(names(&regions), ["Rect", "Corner", "Hair"]);
    let Region { file, coordinates, is_inverted, .. } = regions[2].clone();
    assert_eq!(
        (file.as_deref(), coordinates, is_inverted),
        (Some("map/a.png"), vec![255, 0, 0], true)
    );
    assert_eq!(Vec::from_iter(shell.region_names()), ["Corner", "Hair", "Hat", "Rect"]);
}

#[test]
fn dress_up_options_may_share_a_number() {
    let descript = "sakura.bindoption0.group,服,mustselect\nsakura.bindoption0.group,飾り,multiple\n\
        sakura.bindgroup1.name,服,コート,coat.png\nsakura.bindgroup1.default,1\n\
        sakura.bindgroup1.addid,8, 9\nsakura.bindgroup2.name,飾り,花\nchar2.bindgroup1.name,服,首輪";
    let files: &[(&str, &[u8])] = &[("descript.txt", descript.as_bytes()), ("surface0.png", b"")];
    let part = |spot, id, category: &str, name: &str| DressUpPart {
        spot,
        id,
        category: category.into(),
        name: name.into(),
        ..Default::default()
    };
    let coat = part(0, 1, "服", "コート");
    let expected = [
        DressUpPart { is_default: true, is_required: true, added: vec![8, 9], ..coat },
        DressUpPart { allows_others: true, ..part(0, 2, "飾り", "花") },
        part(2, 1, "服", "首輪"),
    ];
    assert_eq!(shell_in("", files).unwrap().dress_up, expected);
}

#[test]
fn the_gallery_tells_characters_from_their_parts() {
    let surfaces = "surface0-6\n{\n}\nsurface0\n{\nelement1,overlay,Surface1.png,0,0\n\
        0pattern0,2,0,overlay\n0pattern1,3,0,base\n0pattern2,4,0,overlay\n}\n\
        kero.surface.alias\n{\nnap,[3,4]\ngone,[99]\n}";
    let table = "option,DisableNoDefineSurfaces\ngroup,__disabled\n{\n5,old\n}\n\
        group,cat\n{\nscope,1\n4,asleep\n}\n6,__parts";
    let files: &[(&str, &[u8])] = &[
        ("surfaces.txt", surfaces.as_bytes()),
        ("surfacetable.txt", table.as_bytes()),
        ("surface7.png", b""),
    ];
    let gallery = shell_in("", files).unwrap().gallery();
    let whole = gallery.iter().filter(|it| !it.is_part).map(|it| (&*it.id, &*it.title, it.spot));
    let expected =
        [("0", "", None), ("3", "", None), ("4", "asleep", Some(1)), ("nap", "3, 4", Some(1))];
    assert_eq!(whole.collect::<Vec<_>>(), expected);
    assert_eq!(gallery.len(), 9);
}
