//! The names of UKADOC's property system.

/// The event that brings the values of `\![get,property]`, with the number of the request after it.
pub(crate) const PROPERTY_EVENT: &str = "OnPastaProperty";

const GENERAL: &str = "name sakuraname keroname craftmanw craftmanurl path thumbnail update_result \
    update_time homeurl username index menu sakura.bind.menu kero.bind.menu char*.bind.menu shiori.*";

/// Any of the first names, a dot, and any of the second. `()` has any text in it, and `*` is any text.
#[rustfmt::skip]
const PROPERTIES: &[(&str, &str)] = &[
    ("baseware", "name version"),
    ("system", "year month day hour minute second millisecond dayofweek cursor.pos monitor.count
        disk.count theme.app.mode theme.os.mode dnd.mode"),
    ("system.os", "type arch name version build parenttype parentname locale locale.language
        locale.country timezone.offset dst uptime unixtime idletime"),
    ("system.cpu", "load num vendor name clock features"),
    ("system.memory", "load phyt phya"),
    ("system.monitor.index() currentghost.scope().currentmonitor", "work rect bpp dpi primary"),
    ("system.power", "source battery.percent battery.lifetime battery.flag"),
    ("system.disk.index()", "mountpoint type total free"),
    ("system.network", "status ipaddress type cost downlink downlink.estimate"),
    ("currentghost currentghost.balloon currentghost.shelllist() currentghost.shelllist.index()
        currentghost.shelllist.current ghostlist() ghostlist.index() ghostlist.current
        activeghostlist() activeghostlist.index() activeghostlist.current balloonlist()
        balloonlist.index() headlinelist() headlinelist.index() pluginlist() pluginlist.index()
        history.ghost() history.ghost.index() history.balloon() history.balloon.index()
        history.headline() history.headline.index() history.plugin() history.plugin.index()", GENERAL),
    ("ghostlist activeghostlist balloonlist headlinelist pluginlist rateofuselist history.ghost
        history.balloon history.headline history.plugin currentghost.shelllist currentghost.scope
        currentghost.balloon currentghost.sound currentghost.seriko.cursor.scope().mouse*list
        currentghost.seriko.tooltip.scope().textlist", "count"),
    ("ghostlist() ghostlist.index() ghostlist.current", "icon"),
    ("activeghostlist() activeghostlist.index() pluginlist() pluginlist.index()", "ext.*"),
    ("currentghost", "status mousecursor.hand mousecursor.grip seriko.surfacelist.all
        seriko.surfacelist.defined seriko.sticky-window seriko.zorder"),
    ("currentghost currentghost.balloon",
        "mousecursor mousecursor.text mousecursor.wait mousecursor.arrow"),
    ("currentghost.scope()", "surface.num surface.x surface.y surface().rect animation.num
        seriko.defaultsurface x y rect name scaling"),
    ("currentghost.balloon.scope()", "count num x y rect validwidth validwidth.initial validheight
        validheight.initial lines lines.initial basepos.x basepos.y char_width background.color
        scaling vertical"),
    ("currentghost.seriko.cursor.scope().mouse*list()
        currentghost.seriko.cursor.scope().mouse*list.index()", "path name"),
    ("currentghost.seriko.tooltip.scope().textlist()
        currentghost.seriko.tooltip.scope().textlist.index()", "text name"),
    ("currentghost.sound() currentghost.sound.index()", "name path id position duration playing
        pause preload loop error meta.title meta.artist meta.albumartist meta.album meta.genre
        meta.year meta.track meta.artwork"),
    ("rateofuselist() rateofuselist.index()", "name sakuraname keroname boottime bootminute
        boottimeweekly bootminuteweekly boottimemonthly bootminutemonthly percent percentweekly
        percentmonthly"),
];

/// Whether the engine wrote this tag to read a property.
pub(crate) fn is_property_request(tag: &str) -> bool {
    tag.strip_prefix(r"\![get,property,").is_some_and(|rest| rest.starts_with(PROPERTY_EVENT))
}

/// Every name, with `()` and `*` as in the table.
pub(crate) fn property_patterns() -> impl Iterator<Item = String> {
    PROPERTIES.iter().flat_map(|(owners, members)| {
        let of = |owner| members.split_whitespace().map(move |member| format!("{owner}.{member}"));
        owners.split_whitespace().flat_map(of)
    })
}

/// The name as a baseware wants it, if UKADOC lists it. What stands in brackets is left as it is.
pub(crate) fn property_name(written: &str) -> Option<String> {
    let (mut name, mut shape) = (String::new(), String::new());
    let mut rest = written;
    while let Some((before, inside)) = rest.split_once(['(', '（']) {
        let (selector, after) = inside.split_once([')', '）'])?;
        let (before, key) = (crate::name::key(before), crate::name::key(selector));
        let selector = if key.parse::<u32>().is_ok() { &key } else { selector };
        name += &format!("{before}({selector})");
        shape += &format!("{before}()");
        rest = after;
    }
    let last = crate::name::key(rest);
    shape += &last;
    let fits = |pattern: &str, text: &str| match pattern.split_once('*') {
        Some((start, end)) => text.strip_prefix(start).is_some_and(|rest| rest.ends_with(end)),
        None => pattern == text,
    };
    let is_among = |patterns: &str, text| patterns.split_whitespace().any(|it| fits(it, text));
    let is_listed = shape.match_indices('.').take(8).any(|(at, _)| {
        let (owner, member) = (&shape[..at], &shape[at + 1..]);
        PROPERTIES.iter().any(|row| is_among(row.0, owner) && is_among(row.1, member))
    });
    is_listed.then(|| name + &last)
}

/// The global variable whose value a property has where no baseware can be asked. Only a host can set it.
pub(crate) fn stand_in(property: &str) -> String {
    format!("%{}", crate::name::key(property))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_listed_name_is_known_and_its_start_is_not() {
        for pattern in property_patterns() {
            let name = pattern.replace("()", "(a.b c)").replace('*', "2");
            assert_eq!(property_name(&name).as_ref(), Some(&name));
            assert_eq!(property_name(name.split('.').next().unwrap()), None, "{name}");
        }
    }

    #[test]
    fn full_width_signs_are_narrowed_but_a_name_in_brackets_is_kept() {
        let name = |written| property_name(written).unwrap();
        assert_eq!(name("currentghost．scope（１）．ｘ"), "currentghost.scope(1).x");
        assert_eq!(name("ghostlist（Ｎｏ．２）.path"), "ghostlist(Ｎｏ．２).path");
    }
}
