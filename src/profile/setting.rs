//! How a key is read from text, printed, and described in the schema.

use serde_json::{Value as Json, json};

use crate::{Error, Result, error::quoted, keyword::Keyword, number::Format};

/// The type of a key's value.
pub(crate) trait Setting: Sized {
    /// The word for `None`, where the key is optional.
    const ABSENT: &'static str = "auto";

    fn parse(text: &str) -> Result<Self>;
    fn to_json(&self) -> Json;

    fn schema() -> Json {
        json!({"type": "string"})
    }
}

/// A key with its present value.
pub(crate) struct Entry {
    pub key: String,
    pub doc: &'static str,
    pub value: Json,
    pub schema: fn() -> Json,
}

/// A table of keys, such as `[position]`.
pub(crate) trait Section {
    /// `None` if there is no such key. A refused value changes nothing.
    fn set(&mut self, key: &str, text: &str) -> Option<Result<()>>;
    fn entries(&self) -> Vec<Entry>;
}

/// Defines a [`Section`]. Each field is a key: its doc line, type, default, and any further check.
macro_rules! section {
    (
        $(#[$meta:meta])*
        $name:ident {
            $(#[doc = $doc:literal] $key:ident: $type:ty = $default:expr $(=> $check:expr)?;)+
        }
    ) => {
        $(#[$meta])*
        #[derive(Debug, Clone, PartialEq)]
        pub(crate) struct $name {
            $(#[doc = $doc] pub $key: $type,)+
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($key: $default,)+ }
            }
        }

        impl $crate::profile::setting::Section for $name {
            fn set(&mut self, key: &str, text: &str) -> Option<$crate::Result<()>> {
                match key {
                    $(_ if key == stringify!($key).trim_start_matches("r#") => {
                        let value = <$type as $crate::profile::setting::Setting>::parse(text.trim());
                        $(let value = value.and_then($check);)?
                        Some(value.map(|value| self.$key = value))
                    })+
                    _ => None,
                }
            }

            fn entries(&self) -> Vec<$crate::profile::setting::Entry> {
                use $crate::profile::setting::{Entry, Setting};
                vec![$(Entry {
                    key: stringify!($key).trim_start_matches("r#").into(),
                    doc: $doc.trim_ascii(),
                    value: self.$key.to_json(),
                    schema: <$type>::schema,
                },)+]
            }
        }
    };
}
pub(crate) use section;

impl<K: Keyword + std::str::FromStr<Err = Error>> Setting for K {
    fn parse(text: &str) -> Result<Self> {
        text.parse()
    }

    fn to_json(&self) -> Json {
        self.word().into()
    }

    fn schema() -> Json {
        json!({"enum": K::words()})
    }
}

impl<T: Setting> Setting for Option<T> {
    fn parse(text: &str) -> Result<Self> {
        if text.eq_ignore_ascii_case(T::ABSENT) { Ok(None) } else { T::parse(text).map(Some) }
    }

    fn to_json(&self) -> Json {
        self.as_ref().map_or_else(|| T::ABSENT.into(), T::to_json)
    }

    fn schema() -> Json {
        json!({"anyOf": [{"const": T::ABSENT}, T::schema()]})
    }
}

impl Setting for Format {
    fn parse(text: &str) -> Result<Self> {
        text.parse()
    }

    fn to_json(&self) -> Json {
        self.to_string().into()
    }

    fn schema() -> Json {
        json!({"type": "string", "pattern": "^([su][0-9]+\\.[0-9]+|unorm[0-9]+)$"})
    }
}

impl Setting for bool {
    fn parse(text: &str) -> Result<Self> {
        text.to_ascii_lowercase().parse().map_err(|_| expected(text, "true or false"))
    }

    fn to_json(&self) -> Json {
        (*self).into()
    }

    fn schema() -> Json {
        json!({"type": "boolean"})
    }
}

impl Setting for u32 {
    fn parse(text: &str) -> Result<Self> {
        let lower = text.to_ascii_lowercase().replace('_', "");
        let (digits, radix) = match lower.split_at_checked(2) {
            Some(("0x", digits)) => (digits, 16),
            Some(("0b", digits)) => (digits, 2),
            _ => (lower.as_str(), 10),
        };
        Self::from_str_radix(digits, radix).map_err(|_| expected(text, "a whole number from 0 to 4294967295"))
    }

    fn to_json(&self) -> Json {
        (*self).into()
    }

    fn schema() -> Json {
        json!({"type": "integer", "minimum": 0})
    }
}

impl Setting for i32 {
    fn parse(text: &str) -> Result<Self> {
        text.parse().map_err(|_| expected(text, "a whole number of up to 32 bits with the sign"))
    }

    fn to_json(&self) -> Json {
        (*self).into()
    }

    fn schema() -> Json {
        json!({"type": "integer"})
    }
}

pub(crate) fn expected(text: &str, what: &str) -> Error {
    Error::new(format!("cannot read {}", quoted(text)), format!("write {what}"))
}

/// The items of a list, written with commas and with or without brackets and quotes.
pub(crate) fn items(text: &str) -> impl Iterator<Item = &str> {
    text.split(',').map(|item| item.trim_matches(|c: char| c.is_whitespace() || "[]\"'".contains(c)))
}

/// Exactly `N` whole numbers.
pub(crate) fn integers<const N: usize>(text: &str) -> Option<[i32; N]> {
    let numbers: Option<Vec<i32>> = items(text).map(|item| item.parse().ok()).collect();
    numbers?.try_into().ok()
}
