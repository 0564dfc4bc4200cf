//! A suite's cases as files.

use std::io::{self, Write};

use serde_json::{Value as Json, json};
use sha2::{Digest, Sha256};

use super::{Built, Suite, VERSION};
use crate::{
    Error, Pipeline, Result, Scene, TraceFormat, TraceOptions,
    error::unknown,
    fault::Key,
    profile::DepthTest,
    scene::{self, Shard, Triangle},
    trace::{Stimulus, Tracer},
};

const MANIFEST_VERSION: u32 = 1;
/// What a table without a header holds.
const PLAIN_COLUMNS: [&str; 6] = ["x0", "y0", "x1", "y1", "x2", "y2"];

pub(super) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A scene as JSON Lines, written a case at a time.
pub(crate) fn json_lines<B: AsRef<Built>>(
    mut out: impl Write,
    suite: &Suite,
    shard: Option<&Shard>,
    cases: impl Iterator<Item = B>,
) -> Result<()> {
    scene::write::json_lines_head(&mut out, shard)?;
    for built in cases {
        let Built { draws, triangles, .. } = built.as_ref();
        scene::write::json_lines_draws(&mut out, &suite.domain.limits.layout, draws, triangles)?;
    }
    Ok(out.flush()?)
}

impl AsRef<Self> for Built {
    fn as_ref(&self) -> &Self {
        self
    }
}

/// A table of exact decimals. Text with no `columns` chosen has comments that name the cases, and six plain
/// columns need no header.
pub(crate) fn table(
    mut out: impl Write,
    suite: &Suite,
    columns: Option<&[String]>,
    is_csv: bool,
    cases: impl Iterator<Item = Built>,
) -> Result<()> {
    let (separator, comments) = (if is_csv { "," } else { " " }, columns.is_none() && !is_csv);
    let (mut chosen, mut number) = (None, 0_u64);
    for built in cases {
        for triangle in &built.triangles {
            let mut cells = vec![("tri".into(), number.to_string())];
            cells.extend(scene::write::row(&suite.domain.limits.layout, triangle));
            if chosen.is_none() {
                let names: Vec<&str> = cells.iter().map(|(name, _)| name.as_str()).collect();
                let find = |name: &String| {
                    names
                        .iter()
                        .position(|known| known == name)
                        .ok_or_else(|| unknown("column", name, &names))
                };
                let indices: Vec<usize> = columns
                    .map_or(Ok((1..names.len()).collect()), |columns| columns.iter().map(find).collect())?;
                let header: Vec<&str> = indices.iter().map(|&index| names[index]).collect();
                if comments {
                    writeln!(out, "# rastergold suite {}, version {VERSION}", suite.name)?;
                }
                if is_csv || header != PLAIN_COLUMNS {
                    writeln!(out, "{}", header.join(separator))?;
                }
                chosen = Some(indices);
            }
            if comments && triangle.number == 0 {
                writeln!(out, "# {}: {}", built.case.id, built.case.purpose)?;
            }
            let row: Vec<&str> = chosen.iter().flatten().map(|&index| cells[index].1.as_str()).collect();
            writeln!(out, "{}", row.join(separator))?;
            number += 1;
        }
    }
    Ok(out.flush()?)
}

/// A line for each case, with tabs between its fields.
pub(crate) fn list<B: AsRef<Built>>(mut out: impl Write, cases: impl Iterator<Item = B>) -> Result<()> {
    writeln!(out, "case\tfirst_tri\ttriangles\tid\trules\tpurpose")?;
    let mut first = 0;
    for built in cases {
        let Built { number, case, triangles, .. } = built.as_ref();
        writeln!(
            out,
            "{number}\t{first}\t{}\t{}\t{}\t{}",
            triangles.len(),
            case.id,
            case.rules.join(","),
            case.purpose
        )?;
        first += triangles.len();
    }
    Ok(out.flush()?)
}

/// The cases as one scene, bound to the suite's profile.
pub(crate) fn pipeline<'a>(suite: &Suite, cases: impl IntoIterator<Item = &'a Built>) -> Result<Pipeline> {
    let (mut draws, mut triangles) = (Vec::new(), Vec::new());
    for built in cases {
        for triangle in &built.triangles {
            triangles.push(Triangle {
                number: triangles.len() as u64,
                draw: draws.len() + triangle.draw,
                ..triangle.clone()
            });
        }
        draws.extend_from_slice(&built.draws);
    }
    let scene =
        Scene::in_memory(&suite.name.to_string(), suite.domain.limits.layout.clone(), draws, triangles);
    Pipeline::new(&suite.domain.profile, scene)
}

/// `$readmemh` words. Unless `fields` are named, they hold the whole state and each vertex.
pub(crate) fn stimulus(
    out: &mut dyn Write,
    suite: &Suite,
    pipeline: &Pipeline,
    fields: Option<&[String]>,
) -> Result<()> {
    let domain = &suite.domain;
    let attributes = domain.limits.layout.attributes.iter().filter(|_| domain.varies(Key::Modes));
    let mut all = vec!["tri".into(), "state".into()];
    all.extend(attributes.map(|name| format!("{name}.mode")).chain(["v0", "v1", "v2"].map(String::from)));
    let fraction = domain.profile.position.format.fraction() + domain.limits.extra_bits;
    Stimulus::new(&pipeline.rasterizers, fields.unwrap_or(&all), Some(fraction))?
        .write(pipeline, out)
        .map(drop)
}

/// Fills one file of a folder, given its name.
pub(crate) type Store<'a> =
    dyn FnMut(&str, &mut dyn FnMut(&mut (dyn Write + Send)) -> Result<()>) -> Result<()> + 'a;

/// Hands `store` each file of a suite's folder but the manifest, which it returns.
pub(crate) fn folder(
    suite: &Suite,
    shard: Option<&Shard>,
    cases: &[Built],
    options: &TraceOptions,
    store: &mut Store,
) -> Result<Json> {
    let pipeline = pipeline(suite, cases)?;
    let mut options = options.clone();
    if options.columns.is_none() {
        let tests_depth =
            pipeline.rasterizers.iter().any(|r| r.state.depth_test != DepthTest::Off) && !options.after_depth;
        let table = Tracer::new(&pipeline.rasterizers, &options)?.table;
        let mut names: Vec<String> = table.columns.into_iter().map(|column| column.name).collect();
        if let Some(mask) = names.iter().position(|name| name == "mask").filter(|_| tests_depth) {
            names.insert(mask + 1, "passed".into());
        }
        options.columns = Some(names);
    }
    let as_json = Tracer::new(&pipeline.rasterizers, &options.clone().format(TraceFormat::Jsonl))?;
    let as_hex = Tracer::new(
        &pipeline.rasterizers,
        &TraceOptions { stages: None, ..options }.format(TraceFormat::Hex),
    )?;

    let (mut files, mut counts) = (json!({}), None);
    let mut file = |name: &str, fill: &mut dyn FnMut(&mut (dyn Write + Send)) -> Result<()>| {
        store(name, &mut |out| {
            let mut summed = io::BufWriter::new(Summed { out, hash: Sha256::new(), bytes: 0 });
            fill(&mut summed)?;
            let Summed { hash, bytes, .. } =
                summed.into_inner().map_err(|failure| Error::from(failure.into_error()))?;
            files[name] = json!({"bytes": bytes, "sha256": hex(&hash.finalize())});
            Ok(())
        })
    };
    file("profile.toml", &mut |out| Ok(out.write_all(suite.domain.profile.to_toml().as_bytes())?))?;
    file("cases.tsv", &mut |out| list(out, cases.iter()))?;
    file("stimulus.jsonl", &mut |out| json_lines(out, suite, shard, cases.iter()))?;
    file("stimulus.hex", &mut |out| stimulus(out, suite, &pipeline, None))?;
    file("expected.jsonl", &mut |out| as_json.clone().run(&pipeline, out).map(drop))?;
    file("expected.hex", &mut |out| as_hex.clone().run(&pipeline, out).map(|all| counts = Some(all)))?;

    let mut totals = json!({"cases": cases.len()});
    counts.unwrap_or_default().at_end().into_iter().for_each(|(name, count)| totals[name] = count.into());
    Ok(json!({
        "format": "rastergold-manifest",
        "version": MANIFEST_VERSION,
        "suite": suite.name.to_string(),
        "suite_version": VERSION,
        "shard": shard,
        "settings": suite.settings(),
        "counts": totals,
        "files": files,
        "profile": suite.domain.profile.to_json(),
    }))
}

/// Counts and hashes what goes through it.
struct Summed<'a> {
    out: &'a mut (dyn Write + Send),
    hash: Sha256,
    bytes: u64,
}

impl Write for Summed<'_> {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        self.out.write_all(data)?;
        self.hash.update(data);
        self.bytes += data.len() as u64;
        Ok(data.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
