//! The page's files, built into the binary.

use super::http::Response;

macro_rules! built_in {
    ($($name:literal,)*) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

const FILES: &[(&str, &str)] = built_in![
    "api.js",
    "dom.js",
    "icon.svg",
    "index.html",
    "main.js",
    "language.js",
    "notice.js",
    "panels/clock.js",
    "panels/colours.js",
    "panels/copy.js",
    "panels/dressup.js",
    "panels/events.js",
    "panels/gallery.js",
    "panels/labels.js",
    "panels/listing.js",
    "panels/log.js",
    "panels/problems.js",
    "panels/tabs.js",
    "panels/transport.js",
    "panels/variables.js",
    "play/backlog.js",
    "play/controls.js",
    "play/dialogs.js",
    "play/index.html",
    "play/main.js",
    "play/reader.js",
    "play/settings.js",
    "play/slots.js",
    "play/sound.js",
    "play/title.js",
    "play/window.js",
    "play/words.js",
    "shell/animator.js",
    "shell/cache.js",
    "shell/compose.js",
    "shell/cutout.js",
    "shell/drawing.js",
    "shell/elements.js",
    "shell/methods.js",
    "shell/portrait.js",
    "shell/regions.js",
    "shell/sprite.js",
    "shell/surfaces.js",
    "shell/wardrobe.js",
    "stage/assets.js",
    "stage/balloon.js",
    "stage/cast.js",
    "stage/effects.js",
    "stage/figure.js",
    "stage/inputbox.js",
    "stage/lookahead.js",
    "stage/motion.js",
    "stage/outfits.js",
    "stage/pace.js",
    "stage/player.js",
    "stage/scene.js",
    "stage/scenery.js",
    "stage/tags.js",
    "stage/theatre.js",
    "stage/timeline.js",
    "stage/touch.js",
    "stage/voice.js",
    "state.js",
    "style/balloon.css",
    "style/base.css",
    "style/code.css",
    "style/layout.css",
    "style/panels.css",
    "style/play.css",
    "style/play-menus.css",
    "style/scenery.css",
    "style/shell.css",
    "style/stage.css",
    "words.js",
];

/// `home` is the page at `/`.
pub(super) fn find(path: &str, home: &str) -> Option<Response> {
    let wanted = if path == "/" { home } else { path.strip_prefix('/')? };
    let (name, text) = FILES.iter().find(|(name, _)| *name == wanted)?;
    let content_type = match name.rsplit_once('.')?.1 {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "svg" => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    Some(Response::ok(content_type, text.as_bytes()))
}
