//! The only file that calls the model: text in, text out.

use std::collections::{BTreeMap, BTreeSet};

use rastergold::{Pipeline, Profile, ReadOptions, Scene, TraceFormat, TraceOptions, Unit};

use crate::oracle::sampling::Pixel;
use crate::oracle::settings::Settings;
use crate::oracle::trace::Trace;

/// Settings from text such as `state.size=8x8 edge.bits=32`.
pub fn settings(pairs: &str) -> Settings {
    let pairs = pairs.split_whitespace().map(|pair| pair.split_once('=').expect(pair));
    Settings(pairs.map(|(key, value)| (key.into(), value.into())).collect())
}

/// A case as it would be typed, for the message of a failure.
pub fn describe(settings: &Settings, table: &str) -> String {
    let flags: String = settings.0.iter().map(|(key, value)| format!(" --set {key}={value}")).collect();
    format!("\nprofile:{flags}\n{table}")
}

/// A run of the model.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    preset: &'a str,
    settings: &'a Settings,
    table: &'a str,
    unit: &'a str,
}

pub fn run<'a>(settings: &'a Settings, table: &'a str) -> Run<'a> {
    Run { preset: "d3d11", settings, table, unit: "pixel" }
}

fn profile(preset: &str, settings: &Settings) -> Result<Profile, rastergold::Error> {
    let mut profile = Profile::preset(preset)?;
    for (key, value) in &settings.0 {
        profile.set(key, value)?;
    }
    Ok(profile)
}

impl<'a> Run<'a> {
    pub fn preset(self, preset: &'a str) -> Self {
        Self { preset, ..self }
    }

    pub fn unit(self, unit: &'a str) -> Self {
        Self { unit, ..self }
    }

    /// The trace in JSON Lines, with these columns in its `cover` records.
    pub fn trace(self, columns: &str) -> Result<Trace, String> {
        let text = self.write(TraceFormat::Jsonl, columns).map_err(|error| error.to_string())?;
        Ok(Trace::parse(&text))
    }

    /// The rows of the trace as plain text.
    pub fn rows(self, columns: &str) -> Vec<Vec<i128>> {
        let text = self.write(TraceFormat::Text, columns);
        let text = text.unwrap_or_else(|error| panic!("{error}{}", describe(self.settings, self.table)));
        let rows = text.lines().filter(|line| !line.starts_with('#'));
        rows.map(|row| row.split_whitespace().map(|word| word.parse().expect(row)).collect()).collect()
    }

    /// The counts of the summary, by name.
    pub fn summary(self) -> BTreeMap<String, usize> {
        let text = self.write(TraceFormat::Summary, "").unwrap();
        let pairs = text.lines().map(|line| line.split_once(' ').expect(line));
        pairs.map(|(name, count)| (name.into(), count.parse().expect(name))).collect()
    }

    /// Every covered sample, as its triangle, pixel and index.
    pub fn hits(self) -> BTreeSet<(usize, Pixel, usize)> {
        let mut hits = BTreeSet::new();
        for row in self.unit("pixel").rows("tri x y mask") {
            for sample in (0..32).filter(|sample| row[3] >> sample & 1 == 1) {
                let fresh = hits.insert((row[0] as usize, [row[1] as i64, row[2] as i64], sample));
                assert!(fresh, "{row:?} comes twice{}", describe(self.settings, self.table));
            }
        }
        hits
    }

    fn write(self, format: TraceFormat, columns: &str) -> Result<String, rastergold::Error> {
        let scene = Scene::parse("scene.txt", self.table, &ReadOptions::default())?;
        let pipeline = Pipeline::new(&profile(self.preset, self.settings)?, scene)?;
        let unit = match self.unit {
            "pixel" => Unit::Pixel,
            "quad" => Unit::Quad,
            "tile" => Unit::Tile,
            "triangle" => Unit::Triangle,
            unit => panic!("unknown unit {unit}"),
        };
        let mut options = TraceOptions::default().format(format).unit(unit);
        if !columns.is_empty() {
            options = options.columns(columns.split_whitespace());
        }
        // The plain model is what the oracle judges, and the tuned path must say the same.
        let [plain, tuned] = [options.clone().plain(), options].map(|options| {
            let mut bytes = Vec::new();
            rastergold::write_trace(&pipeline, &options, &mut bytes)
                .map(|()| String::from_utf8(bytes).unwrap())
        });
        let said = |outcome: &rastergold::Result<String>| outcome.clone().map_err(|error| error.to_string());
        assert!(said(&plain) == said(&tuned), "the tuned path differs under {:?}", self.settings);
        plain
    }
}

/// What the model derives for a signal.
pub struct Width {
    pub bits: i64,
    /// A table of one triangle that needs them all, and the screen on which it does.
    pub witness: Option<(String, String)>,
    pub error_bound: Option<u64>,
}

pub fn width(settings: &Settings, signal: &str) -> Result<Width, String> {
    let widths = profile("d3d11", settings).and_then(|profile| rastergold::widths(&profile));
    let widths = widths.map_err(|error| error.to_string())?;
    let found = widths.into_iter().find(|found| found.name == signal).expect(signal);
    let witness = found.witness.map(|witness| {
        (format!("x0 y0 x1 y1 x2 y2\n{}\n", witness.vertices.as_flattened().join(" ")), witness.size)
    });
    Ok(Width { bits: found.bits.into(), witness, error_bound: found.error_bound })
}

/// Whether an error is the refusal of a profile under WIDTH-4.
pub fn is_too_wide(error: &str) -> bool {
    error.contains("together need") && error.contains("the model holds")
}
