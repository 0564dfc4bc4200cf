//! Text art: a character for each pixel, with x above and y to the left.

use std::{
    cmp::Reverse,
    io::{BufWriter, Write},
};

use super::{
    paint::Painter,
    rows::{Rows, Sample},
    show::Show,
};
use crate::{Result, profile::Pixel};

const NOTHING: u8 = b'.';
const DIGITS: &[u8] = b"0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
/// From dark to bright.
const SHADES: &[u8] = b":-=+*o#%@";
/// Pixels from one x label to the next.
const LABEL_STEP: i32 = 4;

pub(super) fn write(painter: &Painter, rows: &dyn Rows, out: &mut dyn Write) -> Result<()> {
    let (mut out, region) = (BufWriter::new(out), painter.window.region);
    let margin = (region.y1 - 1).to_string().len();
    let labels = (region.x0..region.x1).step_by(LABEL_STEP as usize);
    let ruler: String = labels.map(|x| format!("{x:<0$}", 2 * LABEL_STEP as usize)).collect();
    writeln!(out, "{:margin$}   {}", "", ruler.trim_end())?;
    rows.for_each_row(&mut |y, row| {
        write!(out, "{y:>margin$} |")?;
        for (pixel, samples) in painter.window.pixels(y, row) {
            out.write_all(&[b' ', character(painter, pixel, samples)])?;
        }
        Ok(writeln!(out)?)
    })?;
    Ok(out.flush()?)
}

fn character(painter: &Painter, pixel: Pixel, samples: &[Sample]) -> u8 {
    let count = |n: usize| if n == 0 { NOTHING } else { DIGITS.get(n).copied().unwrap_or(b'+') };
    let numbers = || samples.iter().filter_map(|sample| Some(sample.visible?.number()));
    match painter.show {
        Show::Hits => count(samples.iter().map(|sample| sample.hits as usize).max().unwrap_or(0)),
        Show::Coverage => match samples.iter().filter(|sample| sample.hits > 0).count() {
            covered if covered == samples.len() => b'#',
            covered => count(covered),
        },
        Show::Triangle => {
            let most = numbers().min_by_key(|&number| Reverse(numbers().filter(|&n| n == number).count()));
            most.map_or(NOTHING, |number| DIGITS[(number % DIGITS.len() as u64) as usize])
        }
        _ if numbers().next().is_none() => NOTHING,
        _ => {
            let [red, green, blue] = painter.resolve(pixel, samples).map(usize::from);
            SHADES[(3 * red + 6 * green + blue) * SHADES.len() / 2560]
        }
    }
}
