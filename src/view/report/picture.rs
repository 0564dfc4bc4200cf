//! What a picture of one failing triangle shows, and that picture in text.

use std::collections::BTreeMap;

use crate::{
    Mismatch, MismatchKind,
    profile::{Pixel, Rect, Size, YAxis},
    verify::scoreboard::{Detail, Plan},
};

const TEXT_SIZE: Size = Size { width: 36, height: 16 };

/// The mark of each kind. A pixel shows the first that it has.
const MARKS: [(MismatchKind, char, &str); 6] = [
    (MismatchKind::Missing, '-', "missing"),
    (MismatchKind::Extra, '+', "extra"),
    (MismatchKind::Repeated, '2', "repeated"),
    (MismatchKind::WrongValue, '!', "wrong value"),
    (MismatchKind::UnknownBits, 'x', "unknown bits"),
    (MismatchKind::OutOfOrder, '<', "out of order"),
];

pub(super) struct Picture<'a> {
    plan: &'a Plan,
    detail: &'a Detail,
    /// The triangle and its mismatches, or as much as fits round the first mismatch.
    pub window: Rect,
    pub is_cropped: bool,
    pub mismatches: BTreeMap<Pixel, Vec<&'a Mismatch>>,
}

impl<'a> Picture<'a> {
    /// There is none unless some mismatch has a pixel.
    pub fn new(plan: &'a Plan, detail: &'a Detail, most: Size) -> Option<Self> {
        let focus = detail.mismatches.iter().find_map(|mismatch| mismatch.pixel)?;
        let mut mismatches: BTreeMap<Pixel, Vec<&Mismatch>> = BTreeMap::new();
        for (pixel, mismatch) in detail.mismatches.iter().filter_map(|m| Some((m.pixel?, m))) {
            mismatches.entry(pixel).or_default().push(mismatch);
        }
        let boxes = detail.pieces.iter().map(|piece| piece.setup.bounds).filter(|bounds| !bounds.is_empty());
        let rects = mismatches.keys().map(|pixel| Rect::at(pixel.x, pixel.y, Size::square(1))).chain(boxes);
        let all = rects.reduce(|a, b| Rect {
            x0: a.x0.min(b.x0),
            y0: a.y0.min(b.y0),
            x1: a.x1.max(b.x1),
            y1: a.y1.max(b.y1),
        })?;
        let crop = |low: i32, high: i32, focus: i32, most: i32| {
            let start = (focus - most / 2).min(high - most).max(low);
            (start, high.min(start + most))
        };
        let (x0, x1) = crop(all.x0, all.x1, focus.x, most.width);
        let (y0, y1) = crop(all.y0, all.y1, focus.y, most.height);
        let window = Rect { x0, y0, x1, y1 };
        Some(Self { plan, detail, window, is_cropped: window != all, mismatches })
    }

    /// The samples that the design should output.
    pub fn expected(&self, pixel: Pixel) -> u32 {
        self.detail.pieces.iter().fold(0, |mask, piece| mask | piece.expected_at(self.plan, pixel).0)
    }

    pub fn y_is_up(&self) -> bool {
        self.detail.pieces.iter().any(|piece| piece.setup.rasterizer.profile.screen.y_axis == YAxis::Up)
    }

    pub fn text(plan: &'a Plan, detail: &'a Detail) -> Vec<String> {
        let Some(picture) = Self::new(plan, detail, TEXT_SIZE) else { return Vec::new() };
        let Rect { x0, y0, x1, y1 } = picture.window;
        let margin = y0.to_string().len().max((y1 - 1).to_string().len());
        let mut rows: Vec<String> = (y0..y1)
            .map(|y| {
                let marks = (x0..x1).flat_map(|x| [' ', picture.mark(Pixel { x, y })]);
                format!("{y:>margin$}{}", marks.collect::<String>())
            })
            .collect();
        if picture.y_is_up() {
            rows.reverse();
        }
        let step = x0.to_string().len().max(x1.to_string().len()).max(6) / 2 + 1;
        let labels: String = (x0..x1).step_by(step).map(|x| format!("{x:<0$}", 2 * step)).collect();
        let used = MARKS.iter().filter(|(kind, ..)| detail.counts.of(*kind) > 0);
        let mut legend: String = used.map(|(_, mark, meaning)| format!("  {mark} {meaning}")).collect();
        legend += if detail.is_whole() { "" } else { "  ? covered, and not kept track of" };
        legend += if picture.is_cropped { "  (part of the picture)" } else { "" };
        let heading = format!("{:margin$} {}", "", labels.trim_end());
        [heading].into_iter().chain(rows).chain([format!("# right{legend}")]).collect()
    }

    fn mark(&self, pixel: Pixel) -> char {
        let has = |kind| self.mismatches.get(&pixel).is_some_and(|all| all.iter().any(|m| m.kind == kind));
        match MARKS.iter().find(|(kind, ..)| has(*kind)) {
            Some(&(_, mark, _)) => mark,
            None if self.expected(pixel) == 0 => '.',
            None if self.detail.is_whole() => '#',
            None => '?',
        }
    }
}
