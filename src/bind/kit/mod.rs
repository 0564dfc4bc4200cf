//! The test bench that `rastergold kit` writes: the templates in `files/`, filled in for one design.

mod ports;
mod scene;
mod verilog;
mod vhdl;

use serde_json::{Map, Value as Json, json};

use super::{Settings, c, word::Packing};
use crate::{
    Error, Result,
    model::Rasterizer,
    profile::{DepthTest, Kind, Section, plain},
    trace::Table,
};
use ports::{Port, Ports};

/// The folder of the files that are not meant to be edited.
pub(crate) const GENERATED: &str = "generated/";

macro_rules! templates {
    ($($name:literal,)+) => { &[$(($name, include_str!(concat!("files/", $name))),)+] };
}

const TEMPLATES: &[(&str, &str)] = templates![
    "Makefile",
    "tb.sv",
    "tb.vhd",
    "test_core.py",
    "generated/rules.mk",
    "generated/rastergold_pkg.sv",
    "generated/rastergold_pacer.sv",
    "generated/rastergold_player.sv",
    "generated/rastergold_logger.sv",
    "generated/rastergold_bench.sv",
    "generated/rastergold_dpi.sv",
    "generated/rastergold_scoreboard.sv",
    "generated/rastergold_pkg.vhd",
    "generated/rastergold_pacer.vhd",
    "generated/rastergold_player.vhd",
    "generated/rastergold_logger.vhd",
    "generated/rastergold_bench.vhd",
];

/// The keys of the state that can change what a design outputs, and the fields that carry each.
const STATE: [(&str, &[&str]); 11] = [
    ("size", &["state.width", "state.height"]),
    ("scissor", &["state.scissor."]),
    ("samples", &["state.samples"]),
    ("sample_mask", &["state.sample_mask"]),
    ("cull", &["state.cull"]),
    ("front", &["state.front"]),
    ("depth_test", &["state.depth_test"]),
    ("depth_write", &["state.depth_write"]),
    ("depth_clear", &["state.depth_clear"]),
    ("depth_bias", &["state.depth_bias"]),
    ("depth_slope_bias", &["state.depth_slope_bias"]),
];

/// The name and text of each file. Only checked identifiers, numbers and keywords go into the templates.
pub(crate) fn files(mut settings: Settings) -> Result<Vec<(String, String)>> {
    let rasterizer = settings.rasterizer()?;
    let rasterizers = std::slice::from_ref(&rasterizer);
    let hint = |error: Error| match error.cause().starts_with("unknown") {
        true => {
            let remedy = format!(
                "{} Depth and attributes need --values, as in --values z,r,g,b",
                error.remedy().unwrap_or("")
            );
            error.with_remedy(remedy)
        }
        false => error,
    };
    let table = Table::new(rasterizers, settings.rows()).map_err(hint)?;
    if settings.fields.is_none() {
        settings.fields = Some(default_fields(&settings, &table));
    }
    let stimulus = settings.stimulus(rasterizers).map_err(hint)?;
    let ports = Ports::new(Packing::of_triangles(&stimulus), Packing::of_rows(&table.columns));
    let fixed = fixed_state(&settings, &rasterizer, &ports)?;
    if !rasterizer.layout.w {
        // A design that takes no w cannot correct for perspective, whatever the scene has.
        for name in &rasterizer.layout.attributes {
            settings.profile.attributes.entry(name.clone()).or_default().mode.get_or_insert(Kind::Linear);
        }
    }

    let names =
        |ports: &[Port]| ports.iter().map(|port| port.field.name.as_str()).collect::<Vec<_>>().join(",");
    let after_depth = settings.rows().after_depth;
    let options = [
        ("values", settings.values.join(",")),
        ("fields", names(&ports.inputs)),
        ("fraction_bits", stimulus.position.fraction().to_string()),
        ("unit", table.unit.to_string()),
        ("columns", names(&ports.outputs)),
        ("after_depth", after_depth.to_string()),
    ];
    let mut holes: Vec<(String, String)> =
        options.iter().map(|(key, value)| (key.to_string(), value.clone())).collect();
    let unit = format!("{}{}", table.unit, if after_depth { " after-depth" } else { "" });
    let more = [
        ("fixed_state", fixed),
        ("log_unit", unit),
        ("log_columns", ports.value_names()),
        ("position", stimulus.position.to_string()),
        ("interface", c::INTERFACE.to_string()),
    ];
    let all = more.into_iter().chain(verilog::holes(&ports)).chain(vhdl::holes(&ports));
    holes.extend(all.map(|(name, text)| (name.into(), text)));

    let mut files: Vec<_> = TEMPLATES.iter().map(|&(name, text)| (name.into(), fill(text, &holes))).collect();
    files.extend([
        ("scene.txt".into(), scene::starter(&rasterizer.layout)),
        (format!("{GENERATED}profile.toml"), settings.profile.to_toml()),
        (format!("{GENERATED}ports.json"), format!("{:#}\n", description(&options, &ports, after_depth))),
        (format!("{GENERATED}rastergold.h"), include_str!("../c/rastergold.h").into()),
    ]);
    Ok(files)
}

/// A design gets a triangle's number if it gives it back, and the screen's size if that is not fixed.
fn default_fields(settings: &Settings, table: &Table) -> Vec<String> {
    let numbered = table.columns.iter().any(|column| column.name == "tri");
    let sized = settings.profile.state.size.is_none();
    let wanted = [
        ("tri", numbered),
        ("v0", true),
        ("v1", true),
        ("v2", true),
        ("state.width", sized),
        ("state.height", sized),
    ];
    wanted.into_iter().filter(|&(_, is_wanted)| is_wanted).map(|(name, _)| name.into()).collect()
}

/// The flags that hold the model to the profile's state wherever the design has no port to change it.
fn fixed_state(settings: &Settings, rasterizer: &Rasterizer, ports: &Ports) -> Result<String> {
    let has = |start: &&str| ports.inputs.iter().any(|port| port.field.name.starts_with(start));
    let is_carried = |key: &str| STATE.iter().any(|(named, fields)| *named == key && fields.iter().all(has));
    let scissor_bounds = is_carried("scissor") && settings.profile.state.size.is_none();
    if settings.profile.state.size.is_none() && !is_carried("size") && !scissor_bounds {
        return Err(Error::new(
            "the design has no ports for the screen's size, and no size is given",
            "give the size that is built into it, as in --size 640x480, or add state.width,state.height to --fields",
        ));
    }
    let tests_depth = is_carried("depth_test") || rasterizer.state.depth_test != DepthTest::Off;
    let matters = |key: &str| match key {
        "size" => !scissor_bounds,
        "depth_write" | "depth_clear" => tests_depth,
        "depth_bias" | "depth_slope_bias" => rasterizer.layout.depth,
        _ => true,
    };
    let is_fixed =
        |key: &str| STATE.iter().any(|(named, _)| *named == key) && !is_carried(key) && matters(key);
    let entries = rasterizer.state.entries().into_iter().filter(|entry| is_fixed(&entry.key));
    let flags = entries.map(|entry| {
        format!("--{}={}", entry.key.replace('_', "-"), plain(&entry.value).trim_matches(['[', ']']))
    });
    Ok(flags.collect::<Vec<_>>().join(" "))
}

/// For the cocotb test: the scoreboard's options, and the signal of each field and column.
fn description(options: &[(&str, String)], ports: &Ports, after_depth: bool) -> Json {
    let signals =
        |ports: &[Port]| -> Json { ports.iter().map(|p| (p.field.name.clone(), p.signal.clone())).collect() };
    let typed = |(key, value): &(&str, String)| match value.parse::<u32>() {
        _ if *key == "after_depth" => (key.to_string(), after_depth.into()),
        Ok(number) => (key.to_string(), number.into()),
        Err(_) => (key.to_string(), value.as_str().into()),
    };
    json!({
        "version": 1,
        "options": options.iter().map(typed).collect::<Map<_, _>>(),
        "inputs": signals(&ports.inputs),
        "outputs": signals(&ports.outputs),
    })
}

/// Puts each text in the place of its `@name@`.
fn fill(template: &str, holes: &[(String, String)]) -> String {
    holes
        .iter()
        .fold(template.into(), |text: String, (name, value)| text.replace(&format!("@{name}@"), value))
}
