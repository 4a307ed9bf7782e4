//! The shell, described for the page, which draws it.

use std::cell::RefCell;
use std::collections::HashMap;

use serde::Serialize;
use serde_json::{Value as Json, json};

use super::folder::Folder;
use crate::project::{Files, find_path};
use crate::sakura::build_tag;
use crate::shell::{Animation, Element, Pattern, Region, Shell, ghost_descript};

pub(super) struct ShellView {
    shell: Shell,
    folder: Folder,
    /// Those of spots 0 and 1.
    usual_surfaces: [String; 2],
    /// What the page calls each file. A search for one that is absent reads its whole folder.
    found: RefCell<HashMap<String, Option<String>>>,
}

/// The fields of `own`, and those of `more`.
fn extended(own: impl Serialize, more: Json) -> Json {
    let mut whole = json!(own);
    if let (Json::Object(fields), Json::Object(more)) = (&mut whole, more) {
        fields.extend(more);
    }
    whole
}

impl ShellView {
    pub(super) fn read(files: &Files, folder: &Folder) -> Option<Self> {
        let shell = Shell::read_only(files, |path| !folder.is_outside(path))?;
        let descript = ghost_descript(files.root.as_ref()?);
        let usual_surfaces = [0, 1].map(|spot| descript.default_surface(spot).to_owned());
        Some(Self { shell, folder: folder.clone(), usual_surfaces, found: RefCell::default() })
    }

    pub(super) fn overview(&self) -> Json {
        let setting = |key| self.shell.descript.get(key).map(str::to_ascii_lowercase);
        let dress_up = self.shell.dress_up.iter().map(|part| {
            let tag = |state| build_tag("!", &["bind", &part.category, &part.name, state]);
            extended(part, json!({ "tag_on": tag("1"), "tag_off": tag("0") }))
        });
        json!({
            "usual_surfaces": self.usual_surfaces,
            "self_alpha": setting("seriko.use_self_alpha"),
            "paint_black": setting("seriko.paint_transparent_region_black"),
            "dress_up": dress_up.collect::<Json>(),
        })
    }

    pub(super) fn gallery(&self) -> Json {
        let exhibits = self.shell.gallery().into_iter();
        exhibits.map(|it| extended(&it, json!({ "tag": build_tag("s", &[&it.id]) }))).collect()
    }

    /// Baseware shows one of them at random. There is none if the shell lacks the surface.
    pub(super) fn candidates(&self, id: &str, spot: u32) -> Vec<u32> {
        self.shell.numbers_of(id, Some(spot))
    }

    pub(super) fn surface(&self, number: u32) -> Json {
        let surface = self.shell.surface(number);
        json!({
            "layers": surface.elements.iter().filter_map(|it| self.layer(it)).collect::<Json>(),
            "regions": self.regions(&surface.regions),
            "animations": surface.animations.iter().map(|it| self.animation(it)).collect::<Json>(),
        })
    }

    fn layer(&self, element: &Element) -> Option<Json> {
        // Baseware adds the extension that an element leaves out.
        let files = [element.file.clone(), format!("{}.png", element.file)];
        let (file, picture) = files.iter().find_map(|file| Some((file, self.picture(file)?)))?;
        let stem = file.rsplit_once('.').map_or(&**file, |(stem, _)| stem);
        let mask = self.picture(&format!("{stem}.pna"));
        Some(extended(element, json!({ "picture": picture, "mask": mask })))
    }

    fn regions(&self, regions: &[Region]) -> Json {
        let picture = |region: &Region| self.picture(region.file.as_ref()?);
        regions.iter().map(|it| extended(it, json!({ "picture": picture(it) }))).collect()
    }

    fn animation(&self, animation: &Animation) -> Json {
        let patterns: Json = animation.patterns.values().map(|it| self.pattern(it)).collect();
        let regions = self.regions(&animation.regions);
        extended(animation, json!({ "patterns": patterns, "regions": regions }))
    }

    fn pattern(&self, pattern: &Pattern) -> Json {
        let source = match (&*pattern.method, &*pattern.source) {
            ("import", file) => json!({ "picture": self.picture(file) }),
            ("move" | "scaling", _) => json!({}),
            (_, "-1") => json!({ "method": "clear" }),
            (_, "-2") => json!({ "method": "stop-others" }),
            (_, name) => json!({ "surface": self.shell.number_named(name) }),
        };
        extended(pattern, source)
    }

    fn picture(&self, file: &str) -> Option<String> {
        let file = Some(file.trim_start_matches('/')).filter(|it| !it.contains(':'))?;
        let search = || self.folder.name_of(&find_path(&self.shell.folder, file)?);
        self.found.borrow_mut().entry(file.to_owned()).or_insert_with(search).clone()
    }
}
