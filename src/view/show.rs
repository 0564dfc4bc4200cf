//! What a picture shows.

use crate::{
    Error, Result,
    error::unknown,
    model::{Pipeline, Rasterizer},
    profile::{Channel, DepthTest},
};

const RGB: [&str; 3] = ["r", "g", "b"];
const NORMAL: [&str; 3] = ["nx", "ny", "nz"];

/// The numbers are channels.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Show {
    Color([usize; 3]),
    Lit([usize; 3]),
    /// A model, lit from beside its camera.
    Shaded {
        color: Option<[usize; 3]>,
        normal: Option<[usize; 3]>,
    },
    Depth,
    Triangle,
    Hits,
    Coverage,
    Value(usize),
}

impl Show {
    const WORDS: [&str; 6] = ["color", "shaded", "depth", "triangle", "hits", "coverage"];

    /// With no `name`, the most telling picture that the scene allows.
    pub fn new(pipeline: &Pipeline, name: Option<&str>) -> Result<Self> {
        let rasterizer = &pipeline.rasterizers[0];
        let shaded = pipeline.is_model().then(|| {
            let [color, normal] = [RGB, NORMAL].map(|names| channels(rasterizer, names));
            Self::Shaded { color, normal }
        });
        let Some(name) = name else {
            if let Some(shaded @ Self::Shaded { color: None, .. }) = shaded {
                return Ok(shaded);
            }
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
            "shaded" => shaded.ok_or_else(|| {
                Error::new("only an OBJ model can be shaded", "use --show color or depth")
                    .in_file(&pipeline.scene.name)
            }),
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
        let all = |names| channels(rasterizer, names);
        let color = all(RGB).or_else(|| all(["red", "green", "blue"]));
        color.map(Self::Color).or_else(|| all(NORMAL).map(Self::Lit))
    }

    /// The channels that it reads at their own locations.
    pub(super) fn channels(&self) -> impl Iterator<Item = usize> {
        let groups: [&[usize]; 2] = match self {
            Self::Color(channels) | Self::Lit(channels) => [channels, &[]],
            Self::Shaded { color, normal } => [color, normal].map(|group| group.as_slice().as_flattened()),
            Self::Value(channel) => [std::slice::from_ref(channel), &[]],
            _ => [&[]; 2],
        };
        groups.into_iter().flatten().copied()
    }
}

fn channels(rasterizer: &Rasterizer, names: [&str; 3]) -> Option<[usize; 3]> {
    let [a, b, c] = names.map(|name| channel(rasterizer, name));
    Some([a?, b?, c?])
}

fn channel(rasterizer: &Rasterizer, name: &str) -> Option<usize> {
    let find = |same: fn(&str, &str) -> bool| {
        rasterizer.given_channels().find(|&channel| same(&rasterizer.channels[channel].name, name))
    };
    find(|a, b| a == b).or_else(|| find(str::eq_ignore_ascii_case))
}
