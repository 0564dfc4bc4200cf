//! What a picture shows.

use crate::{
    Error, Result,
    error::unknown,
    model::{Pipeline, Rasterizer},
    profile::{Channel, DepthTest},
};

/// The numbers are channels.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Show {
    Color([usize; 3]),
    Lit([usize; 3]),
    Depth,
    Triangle,
    Hits,
    Coverage,
    Value(usize),
}

impl Show {
    const WORDS: [&str; 5] = ["color", "depth", "triangle", "hits", "coverage"];

    /// With no `name`, the most telling picture that the scene allows.
    pub fn new(pipeline: &Pipeline, name: Option<&str>) -> Result<Self> {
        let rasterizer = &pipeline.rasterizers[0];
        let Some(name) = name else {
            let tested = pipeline.rasterizers.iter().any(|r| r.state.depth_test != DepthTest::Off);
            let plain = if rasterizer.layout.depth && tested { Self::Depth } else { Self::Triangle };
            return Ok(Self::color(rasterizer).unwrap_or(plain));
        };
        let lacks = |what: &str, columns: &str| {
            Error::new(
                format!("the scene has no {what}"),
                format!("give it {columns}, or use --show triangle"),
            )
            .in_file(&pipeline.scene.name)
        };
        match name {
            "color" | "colour" => Self::color(rasterizer)
                .ok_or_else(|| lacks("colour", "attributes r, g and b, or nx, ny and nz")),
            "depth" | "z" if rasterizer.layout.depth => Ok(Self::Depth),
            "depth" | "z" => Err(lacks("depth", "a z at each vertex")),
            "triangle" | "tri" => Ok(Self::Triangle),
            "hits" => Ok(Self::Hits),
            "coverage" => Ok(Self::Coverage),
            _ => {
                let found = channel(rasterizer, name.strip_prefix("attributes.").unwrap_or(name));
                found.filter(|&channel| channel != Channel::DEPTH).map(Self::Value).ok_or_else(|| {
                    let attributes = rasterizer.layout.attributes.iter().map(String::as_str);
                    unknown("picture", name, &Self::WORDS.into_iter().chain(attributes).collect::<Vec<_>>())
                })
            }
        }
    }

    fn color(rasterizer: &Rasterizer) -> Option<Self> {
        let all = |names: [&str; 3]| {
            let [a, b, c] = names.map(|name| channel(rasterizer, name));
            Some([a?, b?, c?])
        };
        let color = all(["r", "g", "b"]).or_else(|| all(["red", "green", "blue"]));
        color.map(Self::Color).or_else(|| all(["nx", "ny", "nz"]).map(Self::Lit))
    }

    /// The channels that it reads at their own locations.
    pub(super) fn channels(&self) -> &[usize] {
        match self {
            Self::Color(channels) | Self::Lit(channels) => channels,
            Self::Value(channel) => std::slice::from_ref(channel),
            _ => &[],
        }
    }
}

fn channel(rasterizer: &Rasterizer, name: &str) -> Option<usize> {
    let find = |same: fn(&str, &str) -> bool| {
        rasterizer.given_channels().find(|&channel| same(&rasterizer.channels[channel].name, name))
    };
    find(|a, b| a == b).or_else(|| find(str::eq_ignore_ascii_case))
}
