//! PNG and PPM files, written a row at a time.

use std::io::{self, BufWriter, Write};

use super::{
    paint::{Painter, Rgb},
    rows::Rows,
};
use crate::{Result, keyword::keywords, profile::Size};

keywords! {
    pub(crate) enum PictureFormat: "format" {
        Png = "png",
        Ppm = "ppm",
        Text = "text",
    }
}

/// Takes the rows of an image from the top down.
pub(super) type RowWriter<'a> = dyn FnMut(&[Rgb]) -> Result<()> + 'a;

/// Writes the picture with one image pixel for each pixel of the window.
pub(crate) fn write_picture(
    format: PictureFormat,
    painter: &Painter,
    rows: &dyn Rows,
    out: &mut dyn Write,
) -> Result<()> {
    match format {
        PictureFormat::Text => super::text::write(painter, rows, out),
        _ => encode(format, rows.window().region.size(), out, |write| paint(painter, rows, write)),
    }
}

pub(super) fn paint(painter: &Painter, rows: &dyn Rows, write: &mut RowWriter) -> Result<()> {
    let mut colors = Vec::new();
    rows.for_each_row(&mut |y, row| {
        colors.clear();
        colors.extend(painter.window.pixels(y, row).map(|(pixel, samples)| painter.resolve(pixel, samples)));
        write(&colors)
    })
}

/// Writes the rows that `fill` gives as 8-bit RGB.
pub(super) fn encode(
    format: PictureFormat,
    size: Size,
    out: &mut dyn Write,
    fill: impl FnOnce(&mut RowWriter) -> Result<()>,
) -> Result<()> {
    let mut out = BufWriter::new(out);
    if format == PictureFormat::Ppm {
        write!(out, "P6\n{} {}\n255\n", size.width, size.height)?;
        fill(&mut |row| Ok(out.write_all(row.as_flattened())?))?;
    } else {
        let mut encoder = png::Encoder::new(&mut out, size.width as u32, size.height as u32);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header().map_err(io_error)?;
        let mut stream = writer.stream_writer_with_size(1 << 16).map_err(io_error)?;
        fill(&mut |row| Ok(stream.write_all(row.as_flattened())?))?;
        stream.finish().map_err(io_error)?;
        writer.finish().map_err(io_error)?;
    }
    Ok(out.flush()?)
}

fn io_error(error: png::EncodingError) -> io::Error {
    match error {
        png::EncodingError::IoError(error) => error,
        other => io::Error::other(other),
    }
}
