//! Settles a log's columns, unit and radix from the options and from its first lines.

use std::sync::Arc;

use super::{
    Base, LogOptions, Mask, Shape,
    decode::{Decoder, Key},
    field::{Field, Target},
    number::Literal,
    own::Header,
    tokens::{Token, lower, split_index, tokens},
};
use crate::{
    Error, Result,
    error::quoted,
    model::{Rasterizer, Unit},
    profile::{Anchor, Size},
    trace::{Catalog, Scope, Source, Table, TraceFormat, TraceOptions},
};

/// What the start of a log shows.
#[derive(Debug, Default)]
pub(super) struct Start {
    pub header: Header,
    /// The names in a heading row.
    pub heading: Option<Vec<String>>,
    /// The first lines of data.
    pub data: Vec<Vec<u8>>,
}

pub(super) struct Layout<'a> {
    pub rasterizers: &'a [Arc<Rasterizer>],
    pub options: &'a LogOptions,
    pub start: &'a Start,
}

impl Layout<'_> {
    /// The shape, its decoder, and the fields that are passed over.
    pub fn settle(&self) -> Result<(Shape, Decoder, Vec<String>)> {
        let (options, header) = (self.options, &self.start.header);
        let (names, ignored) = self.names()?;
        let read = |name: &&String| !ignored.iter().any(|ignored| ignored == split_index(name).0);
        let columns = names.as_ref().map(|names| {
            let firsts = names.iter().filter(read).map(|name| split_index(name));
            firsts.filter(|(_, index)| index.unwrap_or(0) == 0).map(|(name, _)| name.to_owned()).collect()
        });
        let table = |unit| {
            let wanted = TraceOptions { unit, columns: Option::clone(&columns), ..TraceOptions::default() };
            Table::new(self.rasterizers, &wanted).map_err(|error| match error.remedy() {
                Some(remedy) if error.cause().starts_with("unknown") => {
                    let remedy = format!("{remedy} To pass over a field, name it in --ignore");
                    error.with_remedy(remedy)
                }
                _ => error,
            })
        };
        let build = |unit, radix| {
            let profile = &self.rasterizers[0].profile;
            let shape = Shape::new(table(unit)?, profile, options.after_depth || header.after_depth);
            let defaults = || shape.columns().iter().map(|column| column.name.clone()).collect();
            let decoder = self.decoder(&shape, &names.clone().unwrap_or_else(defaults), &ignored, radix)?;
            Ok((shape, decoder))
        };
        let (unit, radix) = (options.unit.or(header.unit), options.radix.or(header.radix));
        let (shape, decoder) = match self.start.heading {
            Some(_) if header.format.is_none() => self.guess(unit, radix, build)?,
            _ => build(unit, radix)?,
        };
        Ok((shape, decoder, ignored))
    }

    /// The name of each field, unless they are the default ones, and the names that are not read.
    fn names(&self) -> Result<(Option<Vec<String>>, Vec<String>)> {
        let (header, given) = (&self.start.header, &self.options.columns);
        let packed =
            (!header.packed.is_empty()).then(|| header.packed.iter().map(|p| p.name.clone()).collect());
        let keys = self.keys();
        let named = packed.or(header.columns.clone()).or(self.start.heading.clone()).or(keys.clone());
        let has =
            |names: &[String], name: &str| names.iter().any(|n| split_index(n).0 == split_index(name).0);
        let mut ignored = self.options.ignore.clone();
        let names = match (named, given) {
            (Some(named), Some(given)) if given.iter().all(|name| has(&named, name) || name == "_") => {
                ignored.extend(named.iter().filter(|n| !has(given, n)).map(|n| split_index(n).0.into()));
                Some(named)
            }
            // Other names for the fields of a heading.
            (Some(named), Some(given))
                if keys.is_none() && header.format.is_none() && given.len() <= named.len() =>
            {
                Some(given.clone())
            }
            (Some(named), Some(given)) => {
                return Err(Error::new(
                    format!("--columns is {}, but the log has {}", given.join(","), quoted(&named.join(","))),
                    "leave --columns out, or name only columns that the log has",
                ));
            }
            (named, given) => named.or(given.clone()),
        };
        let names = names.or_else(|| {
            let unit = self.options.unit.unwrap_or(Unit::Pixel);
            let mut defaults = Catalog::new(self.rasterizers, unit).default_names(false);
            defaults.retain(|name| name != "tri" || self.options.marker.is_none());
            Some(defaults).filter(|_| self.options.marker.is_some() || !ignored.is_empty())
        });
        ignored.push("_".into());
        ignored.sort();
        ignored.dedup();
        ignored.retain(|name| names.as_ref().is_some_and(|names| has(names, name)));
        Ok((names, ignored))
    }

    /// The keys of the first row, if it has any. A line of a triangle's values may come before it.
    fn keys(&self) -> Option<Vec<String>> {
        let keys = |line: &Vec<u8>| -> Vec<String> {
            tokens(line).filter_map(Token::key).map(lower).filter(|key| key != "record").collect()
        };
        let first = Some(keys(self.start.data.first()?)).filter(|keys| !keys.is_empty())?;
        let catalog = Catalog::new(self.rasterizers, Unit::Tile);
        let of_block =
            |key: &String| catalog.find(split_index(key).0).is_ok_and(|c| c.scope != Scope::Triangle);
        Some(self.start.data.iter().map(keys).find(|keys| keys.iter().any(of_block)).unwrap_or(first))
    }

    fn decoder(
        &self,
        shape: &Shape,
        names: &[String],
        ignored: &[String],
        radix: Option<Base>,
    ) -> Result<Decoder> {
        let (options, header) = (self.options, &self.start.header);
        let format = header.format.or(options.format);
        for (name, _) in &options.radices {
            shape.table.catalog.find(name).map_err(|error| error.about("--radix"))?;
        }
        let own_radix = |name: &str| options.radices.iter().find(|(n, _)| n == name).map(|&(_, base)| base);
        let field = |column: &crate::trace::Column, target| {
            Field::new(column, target, own_radix(&column.name), radix)
        };
        let (mut fields, mut keys) = (Vec::new(), Vec::new());
        for full in names {
            let ((name, index), first) = (split_index(full), fields.len());
            if ignored.iter().any(|ignored| ignored == name) {
                let known = shape.table.catalog.find(name).ok();
                let count = known.filter(|_| index.is_none()).map_or(1, |column| column.count);
                fields.extend((0..count).map(|_| Field::ignored(known.map_or(0, |column| column.bits))));
            } else {
                let place = shape.columns().iter().position(|column| column.name == name);
                let place = place.ok_or_else(|| self.wrong_count(name, shape))?;
                let column = &shape.columns()[place];
                for index in index.map_or(0..column.count, |index| index..index.saturating_add(1)) {
                    if index >= column.count {
                        return Err(self.wrong_count(name, shape));
                    }
                    fields.push(field(column, Target::of(column.source, shape.start(place) + index)));
                }
            }
            keys.push(Key { name: full.clone(), fields: first..fields.len() });
        }
        for slot in 0..shape.slots() {
            if fields.iter().filter(|field| field.target.slot() == Some(slot)).count() != 1 {
                return Err(self.wrong_count(&shape.column_at(slot).name, shape));
            }
        }
        let of_triangle =
            shape.table.catalog.columns.iter().enumerate().filter(|(_, c)| c.scope == Scope::Triangle);
        let others = of_triangle.map(|(index, column)| field(column, Target::Value(index))).collect();
        let mut decoder = Decoder::new(fields, keys, others, options.ignore.clone());
        if format == Some(TraceFormat::Hex) {
            decoder.pack(&header.packed)?;
        }
        Ok(decoder)
    }

    fn wrong_count(&self, name: &str, shape: &Shape) -> Error {
        let count = shape.table.catalog.find(name).map_or(1, |column| column.count);
        Error::new(
            format!("a {} has {count} of {}, and the log names another number", shape.unit(), quoted(name)),
            "give the log's --unit and --samples, and name each value once, counting from [0]",
        )
    }

    /// A heading row names no unit and no radix, so those that the first rows fit are taken.
    fn guess(
        &self,
        unit: Option<Unit>,
        radix: Option<Base>,
        build: impl Fn(Option<Unit>, Option<Base>) -> Result<(Shape, Decoder)>,
    ) -> Result<(Shape, Decoder)> {
        let units = if unit.is_some() { vec![unit] } else { vec![None, Some(Unit::Quad), Some(Unit::Tile)] };
        let candidates = || units.iter().filter_map(|&unit| Some((unit, build(unit, radix).ok()?)));
        let hex = radix.is_none() && candidates().any(|(_, (_, decoder))| self.is_padded_hex(&decoder));
        let radix = if hex { Some(Base::Hex) } else { radix };
        let fitting = candidates().find(|(_, (shape, decoder))| {
            (!hex || self.is_padded_hex(decoder)) && self.fits(shape, decoder, radix.unwrap_or(Base::Dec))
        });
        build(fitting.or_else(|| candidates().next()).map_or(unit, |(unit, _)| unit), radix)
    }

    /// Whether every field is as long as `%h` makes it, and some field is not what `%0d` prints.
    fn is_padded_hex(&self, decoder: &Decoder) -> bool {
        let fields =
            || self.start.data.iter().flat_map(|line| tokens(line).map(Token::bytes).zip(&decoder.fields));
        fields().all(|(word, field)| field.bits == 0 || word.len() == field.bits.div_ceil(4) as usize)
            && fields()
                .any(|(word, _)| matches!(word, [b'0', _, ..]) || word.iter().any(u8::is_ascii_alphabetic))
    }

    /// Whether the first rows' masks are no wider than this unit's, and their blocks lie on its grid.
    fn fits(&self, shape: &Shape, decoder: &Decoder, base: Base) -> bool {
        let anchored =
            self.rasterizers[0].profile.traversal.anchor == Anchor::Box && shape.unit() == Unit::Tile;
        let cell = if anchored { Size::square(1) } else { shape.block };
        let mut mask = Mask::default();
        let mut fields =
            self.start.data.iter().flat_map(|line| tokens(line).map(Token::bytes).zip(&decoder.fields));
        fields.all(|(word, field)| {
            let literal = Literal::parse(word, field.base_of(word).unwrap_or(base));
            let (Some(slot), Some(())) = (field.target.slot(), literal.and_then(|l| l.mask(&mut mask)))
            else {
                return true;
            };
            match shape.column_at(slot).source {
                Source::Mask | Source::Passed => mask.bits() <= field.bits as usize,
                Source::X => mask.word(0).is_multiple_of(cell.width as u64),
                Source::Y => mask.word(0).is_multiple_of(cell.height as u64),
                _ => true,
            }
        })
    }
}
