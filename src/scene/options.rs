//! How a scene's numbers are spelled.

use super::{Camera, Coefficients, W};
use crate::{
    Error, Result,
    error::{quoted, unknown},
    number::{Value, parse_raw, signed_bits},
};

/// How to read a scene. By default its numbers are decimals, positions are in pixels, and a model is framed.
///
/// ```
/// use rastergold::{ReadOptions, Scene};
///
/// let options = ReadOptions::default().raw(4).raw_columns(["z"]).raw_hex(true);
/// Scene::parse("ports.txt", "x0 y0 x1 y1 x2 y2 z0 z1 z2\n08 08 48 08 48 48 0 ffffff 0", &options)?;
/// # Ok::<(), rastergold::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    raw: Option<u8>,
    raw_columns: Vec<String>,
    hex: bool,
    pub(super) camera: Camera,
}

impl ReadOptions {
    /// Positions are integers with this many fraction bits, as with `--raw N`.
    #[must_use]
    pub fn raw(self, fraction_bits: u8) -> Self {
        Self { raw: Some(fraction_bits), ..self }
    }

    /// These values are codes of their formats, as with `--raw-columns`. A name is `z`, `inv_w`, an
    /// attribute's, or `all` for every one of those that the scene has.
    #[must_use]
    pub fn raw_columns(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let names = names.into_iter().map(|name| name.as_ref().trim().to_ascii_lowercase());
        Self { raw_columns: names.collect(), ..self }
    }

    /// Raw values are hex with no prefix, as `%h` prints them and as with `--raw-radix hex`.
    #[must_use]
    pub fn raw_hex(self, hex: bool) -> Self {
        Self { hex, ..self }
    }

    /// Sets `eye`, `view`, `target`, `up`, `fov`, `near` or `far` of the camera that looks at an OBJ model,
    /// as the flag of that name does.
    pub fn camera(mut self, key: &str, value: &str) -> Result<Self> {
        self.camera.set(key, value).map(|()| self)
    }

    /// Refuses raw values in `what`, which is not in screen space.
    pub(super) fn check_not_raw(&self, what: &str) -> Result<()> {
        if self.raw.is_none() && self.raw_columns.is_empty() && !self.hex {
            return Ok(());
        }
        Err(Error::new(format!("{what} has no raw values"), "leave out --raw, --raw-columns and --raw-radix"))
    }

    pub(super) fn is_hex(&self) -> bool {
        self.hex
    }

    /// How the vertex value of this name is spelled.
    pub(super) fn spelling(&self, name: &str) -> Spelling {
        let listed = self.raw_columns.iter().any(|raw| raw == name || raw == "all");
        match name {
            "x" | "y" if self.raw.is_some() => Spelling::Raw { fraction: self.raw, hex: self.hex },
            "x" | "y" => Spelling::Decimal,
            _ if listed => Spelling::Raw { fraction: None, hex: self.hex },
            _ => Spelling::Decimal,
        }
    }

    /// Refuses options that do not suit a scene whose vertices have these values beside x and y.
    pub(super) fn check(&self, values: &[&str]) -> Result<()> {
        if self.hex && self.raw.is_none() && self.raw_columns.is_empty() {
            return Err(Error::new(
                "raw values are to be read as hex, but no value is raw",
                "give --raw N for positions, or --raw-columns for other values",
            ));
        }
        if values.contains(&"w") && self.spelling("w") != Spelling::Decimal {
            return Err(raw_w());
        }
        let known = [values, &["all"]].concat();
        match self.raw_columns.iter().find(|name| !known.contains(&name.as_str())) {
            None => Ok(()),
            Some(name) if name == "x" || name == "y" => Err(Error::new(
                format!("`{name}` cannot be listed among the raw columns"),
                "give --raw N for positions with N fraction bits",
            )),
            Some(name) => Err(unknown("raw column", name, &known)),
        }
    }
}

/// How one value of a vertex is spelled.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    Decimal,
    /// An integer with `fraction` fraction bits, or else a code of the value's format.
    Raw {
        fraction: Option<u8>,
        hex: bool,
    },
}

impl Spelling {
    /// A value that says what it is, such as `f32:0x3f800000`, is read so in any spelling.
    pub fn read(self, text: &str) -> Result<Value> {
        match self {
            Self::Raw { fraction, hex } if !text.contains(':') => {
                let (sign, digits) = text.split_at(usize::from(text.starts_with(['-', '+'])));
                if !hex || digits.contains('\'') || digits.starts_with("0x") || digits.starts_with("0X") {
                    return parse_raw(text, fraction);
                }
                if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'_') {
                    return Err(Error::new(
                        format!("{} is not a hex integer", quoted(text)),
                        "write the digits 0 to 9 and a to f, or drop --raw-radix hex",
                    ));
                }
                parse_raw(&[sign, "0x", digits].concat(), fraction)
            }
            _ => text.parse(),
        }
    }
}

impl W {
    /// 1/w if `inverse`, or else w, whose value was read from `text`.
    pub(super) fn new(value: Value, text: &str, inverse: bool) -> Result<Self> {
        match inverse {
            true => Ok(Self::Inverse(value)),
            false if text.contains(':') && value.is_finite() && value.fraction().is_none() => Err(raw_w()),
            false => Ok(Self::Direct(value)),
        }
    }
}

fn raw_w() -> Error {
    Error::new(
        "w cannot be raw, because only 1/w has a format",
        "if the values are codes of 1/w, name the column inv_w; otherwise give w as a decimal",
    )
}

/// A, B or C of an edge, by `index`.
pub(super) fn coefficient(text: &str, index: usize) -> Result<i128> {
    whole(text, Coefficients::MAX_BITS[index])
}

/// A side of a box, in pixels.
pub(super) fn box_side(text: &str) -> Result<i32> {
    whole(text, i32::BITS).map(|side| side as i32)
}

/// A whole decimal number of up to `bits` bits with the sign.
pub(super) fn whole(text: &str, bits: u32) -> Result<i128> {
    let spelled_otherwise = || {
        let (numerator, denominator) = text.parse::<Value>().ok()?.fraction()?;
        let quotient = &numerator / &denominator;
        (&quotient * denominator == numerator).then(|| quotient.try_into().ok())?
    };
    text.parse().ok().or_else(spelled_otherwise).filter(|&number| signed_bits(number) <= bits).ok_or_else(
        || {
            Error::new(
                format!("{} is not a whole number of up to {bits} bits with the sign", quoted(text)),
                "write it in decimal, as in 123 or -123",
            )
        },
    )
}
