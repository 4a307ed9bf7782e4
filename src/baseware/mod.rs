//! Facts about basewares, from UKADOC: their events, reply headers and description files.

mod descript;
mod event;
mod event_table;
mod property;
mod reply;

pub(crate) use descript::{Descript, spot_named};
pub(crate) use event::{DEFAULT_HANDLER, RANDOM_TALK, label_name};
pub(crate) use event_table::{Event, EventKind, Phase};
pub(crate) use property::{
    PROPERTY_EVENT, is_property_request, property_name, property_patterns, stand_in,
};
pub(crate) use reply::{
    HEADER_COMMAND, REPLY_HEADERS, SCRIPT_SCHEME, SITE_COMMAND, is_script, reply_header,
};
