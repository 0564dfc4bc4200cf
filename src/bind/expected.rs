//! The words that a design should give, a triangle at a time.

use std::collections::VecDeque;

use super::word::Packing;
use crate::{
    Block, Error, Result, Setup, Unit,
    model::{DepthBuffer, Event},
    trace::{Source, log::Shape},
};

#[derive(Debug, Default)]
pub(super) struct Expected {
    depth: DepthBuffer,
    /// The words that are yet to be fetched, end to end.
    waiting: VecDeque<u32>,
}

impl Expected {
    /// Adds the rows of the next triangle, with `number` in their column `tri`.
    pub fn add(&mut self, shape: &Shape, packing: &Packing, setup: &Setup, number: u64) -> Result<()> {
        let (mut word, mut values) = (vec![0; packing.elements()], Vec::new());
        let mut add = |block: &Block| {
            word.fill(0);
            for (column, field) in shape.columns().iter().zip(&packing.fields) {
                values.clear();
                match column.source {
                    Source::Tri => values.push(number.into()),
                    Source::Mask | Source::Passed => {
                        let masks =
                            if column.source == Source::Mask { &block.covered } else { &block.passed };
                        let samples = setup.rasterizer.samples();
                        let is_set =
                            |bit: usize| masks.get(bit / samples).is_some_and(|m| m.has(bit % samples));
                        field.put_bits(&mut word, 0, is_set);
                    }
                    _ => column.read(setup, block, &mut values),
                }
                for (index, &value) in values.iter().enumerate() {
                    if !column.range().holds(value) {
                        return Err(Error::new(
                            format!(
                                "triangle {number}: {} is {value}, past its {} bits",
                                column.name, column.bits
                            ),
                            "declare a wider register, such as edge.bits, or leave the column out",
                        ));
                    }
                    field.put(&mut word, index, value);
                }
            }
            self.waiting.extend(&word);
            Ok(())
        };
        if shape.unit() == Unit::Triangle {
            return add(&Block::default());
        }
        let mut visit = |event: Event| {
            let Event::Block(block) = event else { return Ok(()) };
            if shape.after_depth {
                block.covered.clone_from(&block.passed);
            }
            if block.is_empty() { Ok(()) } else { add(block) }
        };
        self.depth.draw(setup, shape.unit(), &mut visit).map(drop)
    }

    /// Fills `word` with the next one, if one is waiting.
    pub fn take(&mut self, word: &mut [u32]) -> bool {
        if self.waiting.is_empty() {
            return false;
        }
        let elements = self.waiting.drain(..word.len());
        word.iter_mut().zip(elements).for_each(|(place, element)| *place = element);
        true
    }
}
