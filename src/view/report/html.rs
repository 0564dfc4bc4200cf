//! The report as one HTML file, which `page.js` draws from the JSON inside it.

use std::collections::BTreeSet;

use serde_json::{Value as Json, json};

use super::{Report, escaped, picture::Picture, printable};
use crate::{
    Mismatch,
    profile::{Pixel, Size},
    trace::{Scope, Source},
    verify::scoreboard::Detail,
    view::outline::{CORNER_BITS, outline},
};

/// How many triangles have a picture, and how many pixels round the first mismatch show their values.
const PICTURES: usize = 24;
const WINDOW: Size = Size::square(48);

impl Report<'_> {
    pub fn html(&self) -> String {
        let mut summary = String::new();
        let written = self.summary(&mut summary);
        debug_assert!(written.is_ok(), "a string takes any text");
        let (headline, summary) = summary.split_once('\n').unwrap_or_default();
        let details = self.verdict.details.iter();
        let triangles: Json = details.take(PICTURES).map(|detail| self.triangle(detail)).collect();
        let data = json!({"triangles": triangles, "failing": self.verdict.bad_triangles});
        format!(
            include_str!("page.html"),
            outcome = if self.verdict.passed() { "pass" } else { "fail" },
            headline = escaped(headline),
            scene = escaped(&printable(self.scene)),
            log = escaped(&printable(self.log)),
            summary = escaped(summary.trim_end()),
            // With no `<` in it, nothing can end the element that holds it.
            data = data.to_string().replace('<', "\\u003c"),
            style = include_str!("page.css"),
            script = include_str!("page.js"),
        )
    }

    fn triangle(&self, detail: &Detail) -> Json {
        let (heading, mut lines) = self.detail(detail);
        let unplaced = detail.mismatches.iter().filter(|m| m.pixel.is_none());
        lines.extend(unplaced.take(20).map(|mismatch| self.mismatch(mismatch)));
        let waived = detail.mismatches.iter().all(Mismatch::is_waived);
        json!({
            "heading": heading + if waived { " (waived)" } else { "" },
            "lines": lines,
            "explain": self.explain(detail),
            "picture": Picture::new(&self.verdict.plan, detail, WINDOW).map(|picture| self.picture(detail, &picture)),
        })
    }

    fn picture(&self, detail: &Detail, picture: &Picture) -> Json {
        let in_pixels = |n: i64, bits: u32| n as f64 / f64::from(bits).exp2();
        let setups = || detail.pieces.iter().map(|piece| &piece.setup);
        let outlines = setups().map(|setup| {
            let corners = outline(setup, picture.window).into_iter();
            corners.map(|corner| json!(corner.map(|n| in_pixels(n, CORNER_BITS)))).collect::<Json>()
        });
        let samples =
            setups().next().map(|setup| &setup.rasterizer.grid).map_or(json!([[0.5, 0.5]]), |grid| {
                grid.samples
                    .iter()
                    .map(|at| json!([at.x, at.y].map(|n| in_pixels(n, grid.sample_bits))))
                    .collect()
            });
        let covered = picture.window.pixels().filter(|&pixel| picture.expected(pixel) != 0);
        let pixels: BTreeSet<Pixel> = covered.chain(picture.mismatches.keys().copied()).collect();
        let window = picture.window;
        json!({
            "window": [window.x0, window.y0, window.x1, window.y1],
            "focus": detail.mismatches.iter().find_map(Mismatch::pixel),
            "yUp": picture.y_is_up(),
            "whole": detail.is_whole(),
            "outlines": outlines.collect::<Json>(),
            "samples": samples,
            "pixels": pixels.into_iter().map(|pixel| self.pixel(detail, picture, pixel)).collect::<Json>(),
        })
    }

    /// x, y, the expected mask, the model's values, and the mismatches.
    fn pixel(&self, detail: &Detail, picture: &Picture, pixel: Pixel) -> Json {
        let plan = &self.verdict.plan;
        let covering = detail.pieces.iter().find(|piece| !piece.setup.mask_at(pixel).is_empty());
        let mut values = Vec::new();
        if let Some(setup) = covering.or(detail.pieces.first()).map(|piece| &piece.setup) {
            let edges = plan.shape.table.catalog.columns.iter().filter(|column| {
                matches!(column.source, Source::Edge { .. })
                    && column.scope == Scope::Pixel
                    && !setup.is_polygon()
            });
            let logged = plan.compared.iter().map(|compared| &compared.column);
            let unlogged = edges.filter(|column| !plan.shape.columns().contains(column));
            let shown = logged.chain(unlogged).filter(|column| column.scope >= Scope::Pixel);
            // Far off the screen, the model's integers have no room for a value.
            for column in shown.filter(|_| pixel.x.abs().max(pixel.y.abs()) <= Size::MAX_SIDE) {
                let samples = 0..if column.scope == Scope::Sample { setup.rasterizer.samples() } else { 1 };
                let codes: Vec<_> =
                    samples.map(|sample| column.of_pixel(setup, pixel, sample).to_string()).collect();
                values.push(json!([column.name, codes.join(" ")]));
            }
        }
        let mismatches = picture.mismatches.get(&pixel).into_iter().flatten();
        let mismatches = mismatches.map(|m| json!([m.kind.to_string(), m.sample, self.mismatch(m)]));
        json!([pixel.x, pixel.y, picture.expected(pixel), values, mismatches.collect::<Json>()])
    }
}
