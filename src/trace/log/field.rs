//! One number of a line, and where it goes in a row.

use super::{
    Base, Row,
    number::{Literal, is_binary},
    tokens::shown,
};
use crate::{
    Error, Result,
    trace::{Column, Source},
};

/// Where a field's number goes. Each but the last has a slot of the row.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    Value(usize),
    Mask(usize),
    Passed(usize),
    Nowhere,
}

impl Target {
    pub fn of(source: Source, slot: usize) -> Self {
        match source {
            Source::Mask => Self::Mask(slot),
            Source::Passed => Self::Passed(slot),
            _ => Self::Value(slot),
        }
    }

    pub fn slot(self) -> Option<usize> {
        match self {
            Self::Value(slot) | Self::Mask(slot) | Self::Passed(slot) => Some(slot),
            Self::Nowhere => None,
        }
    }
}

/// One number of a line.
#[derive(Debug, Clone)]
pub(super) struct Field {
    pub name: String,
    pub target: Target,
    pub bits: u32,
    signed: bool,
    /// The radix that the user gave for this column alone.
    pub own_base: Option<Base>,
    pub base: Option<Base>,
    /// The least and the most digits so far. They are equal while the field looks padded to a register's width.
    lengths: (usize, usize),
    /// Its lowest bit in a packed word.
    pub low: usize,
}

impl Field {
    pub fn new(column: &Column, target: Target, own_base: Option<Base>, base: Option<Base>) -> Self {
        Self {
            name: column.name.clone(),
            target,
            signed: column.signed,
            own_base,
            base,
            ..Self::ignored(column.bits)
        }
    }

    pub fn ignored(bits: u32) -> Self {
        let (target, lengths) = (Target::Nowhere, (usize::MAX, 0));
        Self { name: "_".into(), target, bits, signed: false, own_base: None, base: None, lengths, low: 0 }
    }

    pub fn base_of(&self, word: &[u8]) -> Option<Base> {
        self.own_base.or(is_binary(word, self.bits).then_some(Base::Bin)).or(self.base)
    }

    fn literal<'a>(&self, word: &'a [u8]) -> Result<Literal<'a>> {
        let base = self.base_of(word).unwrap_or(Base::Dec);
        Literal::parse(word, base).ok_or_else(|| {
            let remedy = match word {
                [] => "fill the empty field".into(),
                _ if Literal::parse(word, Base::Hex).is_some() => {
                    format!("give --radix hex, or --radix {}=hex for this column alone", self.name)
                }
                _ if word.contains(&b'.') => "print the raw integer, with no point".into(),
                _ => "print an integer; if the line is not data, pick those that are with --prefix".into(),
            };
            Error::new(format!("{} is {}, which is no {base} integer", self.name, shown(word)), remedy)
        })
    }

    /// The value, unless it has unknown bits, and its negative reading if it has one.
    pub fn integer(&mut self, word: &[u8]) -> Result<(Option<i128>, Option<i128>)> {
        let literal = self.literal(word)?;
        if literal.is_unknown() {
            return Ok((None, None));
        }
        let (value, negative) = literal.integer(self.bits, self.signed).ok_or_else(|| {
            let cause = format!("{} is {}, which has more than 127 bits", self.name, shown(word));
            Error::new(cause, "check --radix and --columns")
        })?;
        self.lengths = (self.lengths.0.min(word.len()), self.lengths.1.max(word.len()));
        Ok((Some(value), negative.filter(|_| self.lengths.0 == self.lengths.1)))
    }

    pub fn read(&mut self, word: &[u8], row: &mut Row) -> Result<()> {
        let (slot, mask) = match self.target {
            Target::Nowhere => return Ok(()),
            Target::Mask(slot) => (slot, &mut row.mask),
            Target::Passed(slot) => (slot, &mut row.passed),
            Target::Value(slot) => {
                let (value, negative) = self.integer(word)?;
                row.values[slot] = value.unwrap_or(0);
                row.unknown.extend(value.is_none().then_some(slot));
                row.negatives.extend(negative.map(|negative| (slot, negative)));
                return Ok(());
            }
        };
        let literal = self.literal(word)?;
        if literal.is_unknown() {
            mask.set_word(0);
            row.unknown.push(slot);
            return Ok(());
        }
        let negative = || Error::new(format!("{} is {}", self.name, shown(word)), "print a mask unsigned");
        literal.mask(mask).ok_or_else(negative)
    }
}
