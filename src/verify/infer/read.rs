//! Takes the covered samples out of a log, for the commands that look at nothing else.

use crate::{
    Error, Pipeline, Result, Unit,
    model::SampleMask,
    profile::{DepthTest, Pixel},
    trace::{Source, log::Log},
};

/// What a log held beside covered samples.
#[derive(Debug, Clone, Default)]
pub(crate) struct Reading {
    /// Rows with x or z digits where they say what they cover, and the line of the first.
    pub unknown: (u64, u64),
    /// Why the log is not whole, if it has one of our headers.
    pub flaw: Option<String>,
    pub unused_columns: Vec<String>,
}

impl Reading {
    /// What is wrong with the log, whatever its samples are.
    pub fn faults(&self) -> Vec<String> {
        let (rows, line) = self.unknown;
        let unknown =
            format!("rows with x or z digits in tri, x, y or mask: {rows}, the first on line {line}");
        (rows > 0).then_some(unknown).into_iter().chain(self.flaw.clone()).collect()
    }
}

/// Calls `visit` with the triangle's number, if the log has one, for each pixel that has a covered sample.
pub(crate) fn read_coverage(
    log: &mut Log,
    pipeline: &Pipeline,
    mut visit: impl FnMut(Option<u64>, Pixel, SampleMask),
) -> Result<Reading> {
    let (name, shape) = (log.name().to_owned(), log.shape.clone());
    let refuse = |cause: &str, remedy: &str| Err(Error::new(cause, remedy).in_file(&name));

    // The first triangle of each run that has one number of samples.
    let (mut runs, mut pieces) = (Vec::<(u64, usize)>::new(), 0);
    for triangle in pipeline.triangles()? {
        let triangle = triangle?;
        let samples = pipeline.rasterizers[triangle.draw].samples();
        if runs.last().is_none_or(|&(_, last)| last != samples) {
            runs.push((triangle.number, samples));
        }
        pieces += 1;
    }
    let most_samples = runs.iter().map(|&(_, samples)| samples).max().unwrap_or(1);
    if !log.has_rows || !shape.has_position() || shape.unit() == Unit::Triangle {
        return refuse(
            "the log does not say which pixels are covered",
            "log x and y, and name them in --columns",
        );
    }
    if !shape.has(Source::Mask) && most_samples * shape.block.pixels() > 1 {
        return refuse(
            "the log does not say which samples are covered",
            "log the mask, and name it in --columns",
        );
    }
    if shape.after_depth && pipeline.rasterizers.iter().any(|r| r.state.depth_test != DepthTest::Off) {
        return refuse("the depth test hides coverage", "log the samples before the depth test");
    }
    if !shape.numbered && runs.len() > 1 && shape.block.pixels() > 1 {
        return refuse("the number of samples changes, so a mask needs its triangle", "log tri too");
    }

    let is_used = |source| matches!(source, Source::Tri | Source::X | Source::Y | Source::Mask);
    let unused = shape.columns().iter().filter(|column| !is_used(column.source));
    let mut reading =
        Reading { unused_columns: unused.map(|column| column.name.clone()).collect(), ..Reading::default() };
    while let Some(row) = log.next_row()? {
        if !row.placed {
            reading.unknown =
                (reading.unknown.0 + 1, if reading.unknown.0 == 0 { row.line } else { reading.unknown.1 });
            continue;
        }
        let run =
            row.tri.and_then(|number| runs[..runs.partition_point(|&(first, _)| first <= number)].last());
        let samples = run.map_or(most_samples, |&(_, samples)| samples);
        let (bits, room) = (row.mask.bits(), samples * shape.block.pixels());
        if bits > room {
            let cause = format!("the mask has {bits} bits, and a {} has {room}", shape.unit());
            let remedy = "give the design's --samples and --unit, and check --columns and --radix";
            return Err(Error::new(cause, remedy).in_file(&name).at_line(row.line));
        }
        for (pixel, mask) in row.pixels(shape.block, samples).filter(|(_, mask)| !mask.is_empty()) {
            visit(row.tri, pixel, mask);
        }
    }
    reading.flaw = log.flaw(pieces);
    Ok(reading)
}
