//! What a trace says about itself: its version, profile, state and columns.

use serde_json::{Map, Value as Json, json};

use super::{Column, Radix, Scope, Stage, Table, TraceOptions, row::value_names};
use crate::{
    keyword::Keyword,
    model::Rasterizer,
    profile::{Channel, Profile, Section, plain},
};

/// The version of every trace format.
pub(crate) const VERSION: u32 = 1;

pub(crate) fn state_json(rasterizer: &Rasterizer) -> Json {
    rasterizer.state.entries().into_iter().map(|entry| (entry.key, entry.value)).collect()
}

/// How each attribute varies in this draw.
pub(crate) fn modes_json(rasterizer: &Rasterizer) -> Json {
    let attributes = &rasterizer.channels[Channel::FIRST_ATTRIBUTE..];
    attributes.iter().map(|channel| (channel.name.clone(), channel.kind.word())).collect()
}

/// The first record of JSON Lines.
pub(super) fn json_header(
    first: &Rasterizer,
    table: &Table,
    stages: &[Stage],
    options: &TraceOptions,
) -> Json {
    let mut fields = Map::new();
    let per_triangle = table
        .catalog
        .columns
        .iter()
        .filter(|column| stages.contains(&column.stage) && column.scope == Scope::Triangle);
    for Column { name, bits, signed, count, .. } in table.columns.iter().chain(per_triangle) {
        fields.insert(name.clone(), json!({"bits": bits, "signed": signed, "count": count}));
    }
    json!({
        "record": "header",
        "format": "rastergold-trace",
        "version": VERSION,
        "profile": first.profile.to_json(),
        "state": state_json(first),
        "modes": modes_json(first),
        "stages": stages.iter().map(|stage| stage.word()).collect::<Vec<_>>(),
        "unit": table.unit.word(),
        "after_depth": options.after_depth,
        "columns": table.columns.iter().map(|column| &column.name).collect::<Vec<_>>(),
        "widths": fields,
    })
}

/// The comments that open a text or hex file, without their marks.
pub(super) fn comment_header(first: &Rasterizer, table: &Table, options: &TraceOptions) -> Vec<String> {
    let mut lines = vec![format!("rastergold trace, {} version {VERSION}", options.format)];
    lines.extend(profile_comments(&first.profile));
    lines.push(state_comment(first));
    lines.push(format!("unit {}{}", table.unit, if options.after_depth { " after-depth" } else { "" }));
    if options.format == super::TraceFormat::Hex {
        lines.extend(word_layout(&table.columns));
    } else {
        lines.extend((options.radix == Radix::Hex).then(|| "radix hex".into()));
        lines.push(format!(
            "columns {}",
            table.columns.iter().flat_map(value_names).collect::<Vec<_>>().join(" ")
        ));
    }
    lines
}

/// A line for each table of keys. The state has a line of its own.
pub(crate) fn profile_comments(profile: &Profile) -> Vec<String> {
    let entries = profile.entries();
    let table = |key: &str| key.rsplit_once('.').map(|(table, _)| table.to_owned());
    let tables = entries.chunk_by(|a, b| table(&a.key) == table(&b.key));
    let line = |entries: &[crate::profile::Entry]| {
        let pairs = entries.iter().map(|entry| format!(" {}={}", entry.key, plain(&entry.value)));
        format!("profile{}", pairs.collect::<String>())
    };
    tables.filter(|entries| !entries[0].key.starts_with("state.")).map(line).collect()
}

pub(super) fn state_comment(rasterizer: &Rasterizer) -> String {
    let state =
        rasterizer.state.entries().into_iter().map(|entry| format!(" {}={}", entry.key, plain(&entry.value)));
    let attributes = rasterizer.channels[Channel::FIRST_ATTRIBUTE..].iter();
    let modes = attributes.map(|channel| format!(" {}.mode={}", channel.name, channel.kind));
    format!("state{}", state.chain(modes).collect::<String>())
}

/// The width of a packed word, and the bits of each value in it.
pub(crate) fn word_layout(columns: &[Column]) -> Vec<String> {
    let values = columns.iter().flat_map(|c| value_names(c).map(|name| (name, c.bits, c.signed)));
    field_layout(values.collect())
}

/// As [`word_layout`], from the name, width and signedness of each value.
pub(super) fn field_layout(fields: Vec<(String, u32, bool)>) -> Vec<String> {
    let mut top: usize = fields.iter().map(|&(_, bits, _)| bits as usize).sum();
    let mut lines = vec![format!("word {top} bits")];
    for (name, bits, signed) in fields {
        let bottom = top - bits as usize;
        let sign = if signed { "signed" } else { "unsigned" };
        lines.push(format!("field [{}:{bottom}] {name} {sign}", top - 1));
        top = bottom;
    }
    lines
}
