//! The scoreboard, fed with the words on a design's ports.

use std::{collections::HashMap, ops::Range, sync::Arc};

use super::{expected::Expected, rows, settings::Settings, triangles::TriangleReader, word::Packing};
use crate::{Error, Result, Scoreboard, Setup, Verdict, trace::log::Row};

#[derive(Debug)]
pub(super) struct Session {
    scoreboard: Scoreboard,
    triangles: TriangleReader,
    rows: Packing,
    row: Row,
    /// The most samples per pixel that a row has room for.
    samples: usize,
    /// The number on the ports of each triangle submitted. The scoreboard numbers them from 0 instead.
    tags: Vec<u32>,
    /// The latest run of triangles with each number on the ports: one, or the pieces that clipping made of one.
    tagged: HashMap<u32, Range<u64>>,
    /// The entry of `tagged` that was used last.
    latest: Option<(u32, Range<u64>)>,
    expected: Expected,
    /// How many triangles `expected` has been given.
    fetched: u64,
}

impl Session {
    pub fn new(settings: &Settings) -> Result<Self> {
        let values: Vec<&str> = settings.values.iter().map(String::as_str).collect();
        let scoreboard = Scoreboard::new(&settings.profile, &values, &settings.check)?;
        let (rasterizer, shape) = (&scoreboard.rasterizer, &scoreboard.board.plan.shape);
        Ok(Self {
            triangles: TriangleReader::new(&settings.stimulus(std::slice::from_ref(rasterizer))?, rasterizer),
            rows: Packing::of_rows(shape.columns()),
            row: shape.blank_row(),
            samples: rasterizer.samples(),
            tags: Vec::new(),
            tagged: HashMap::new(),
            latest: None,
            expected: Expected::default(),
            fetched: 0,
            scoreboard,
        })
    }

    pub fn triangle_packing(&self) -> &Packing {
        &self.triangles.packing
    }

    pub fn row_packing(&self) -> &Packing {
        &self.rows
    }

    /// Changes a key of the state for the triangles that follow. A field of their words overrides it.
    pub fn set_state(&mut self, key: &str, value: &str) -> Result<()> {
        self.scoreboard.rasterizer = Arc::clone(self.triangles.base());
        self.scoreboard.set_state(key, value)?;
        self.triangles.set_base(&self.scoreboard.rasterizer);
        Ok(())
    }

    pub fn submit(&mut self, word: &[u32]) -> Result<()> {
        let (vertices, rasterizer) = (self.triangles.vertices(word)?, self.triangles.rasterizer(word)?);
        if rasterizer.samples() > self.samples {
            return Err(Error::new(
                format!(
                    "a triangle has {} samples, and rows have room for {}",
                    rasterizer.samples(),
                    self.samples
                ),
                "start with the greatest number of samples, in the profile's state.samples",
            ));
        }
        self.scoreboard.rasterizer = rasterizer;
        let number = self.scoreboard.submit(vertices)?;
        let tag = self.triangles.number.as_ref().map_or(number as u32, |field| field.get(word, 0) as u32);
        let run = self.tagged.entry(tag).or_default();
        *run = if self.tags.last() == Some(&tag) { run.start..number + 1 } else { number..number + 1 };
        self.latest = None;
        self.tags.push(tag);
        Ok(())
    }

    /// Compares a row, and says whether nothing is wrong with it. `unknown` marks its x and z bits.
    #[inline]
    pub fn observe(&mut self, word: &[u32], unknown: Option<&[u32]>) -> Result<bool> {
        rows::read(&self.scoreboard.board.plan.shape, &self.rows, word, unknown, &mut self.row);
        if let Some(tag) = self.row.tri {
            self.row.tri = Some(self.number_of(tag as u32)?);
        }
        let board = &mut self.scoreboard.board;
        let before = board.failures();
        board.observe(&self.row)?;
        Ok(board.failures() == before)
    }

    /// The scoreboard's number for the triangle that the row in hand names as `tag`.
    #[inline]
    fn number_of(&mut self, tag: u32) -> Result<u64> {
        if self.latest.as_ref().is_none_or(|(latest, _)| *latest != tag) {
            self.latest = self.tagged.get(&tag).map(|run| (tag, run.clone()));
        }
        match &self.latest {
            Some((_, run)) if run.start + 1 == run.end => Ok(run.start),
            Some((_, run)) => self.piece_among(run.clone()),
            // Any number will do that is no triangle's.
            None => Ok(u64::from(tag).max(self.tags.len() as u64)),
        }
    }

    /// The piece that covers the row's first sample, or else the last.
    #[cold]
    fn piece_among(&mut self, run: Range<u64>) -> Result<u64> {
        let block = self.scoreboard.board.plan.shape.block;
        for number in run.clone().rev() {
            let covers = |setup: &Setup| {
                let mut pixels = self.row.pixels(block, setup.rasterizer.samples());
                pixels.any(|(pixel, mask)| setup.mask_at(pixel).0 & mask.0 != 0)
            };
            if self.scoreboard.setups(number)?.iter().any(covers) {
                return Ok(number);
            }
        }
        Ok(run.end - 1)
    }

    /// Fills `word` with the model's next row for the triangles so far, if there is one.
    pub fn expected(&mut self, word: &mut [u32]) -> Result<bool> {
        while !self.expected.take(word) {
            let Some(&tag) = self.tags.get(self.fetched as usize) else { return Ok(false) };
            self.fetched += 1;
            for setup in self.scoreboard.setups(self.fetched - 1)? {
                self.expected.add(&self.scoreboard.board.plan.shape, &self.rows, &setup, tag.into())?;
            }
        }
        Ok(true)
    }

    pub fn is_drained(&mut self) -> bool {
        self.scoreboard.is_drained()
    }

    pub fn finish(self) -> Result<Verdict> {
        self.scoreboard.finish()
    }
}
