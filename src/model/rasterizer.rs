//! A profile resolved for one state and one kind of vertex.

use std::sync::{Arc, OnceLock};

use super::{SampleMask, Setup, depth::DepthRegisters};
use crate::{
    Result,
    profile::{Channel, EdgeWidths, Encoding, Grid, Kind, Profile, Rect, Size, State},
    scene::{Layout, Triangle},
};

/// Everything that the stages read, beside the triangle.
#[derive(Debug)]
pub(crate) struct Rasterizer {
    /// Its own `state` holds only defaults: the stages read the field below.
    pub profile: Arc<Profile>,
    /// With the size and the number of samples filled in.
    pub state: State,
    pub screen: Rect,
    pub grid: Grid,
    /// SAMPLE-5.
    pub enabled: SampleMask,
    pub layout: Layout,
    /// Indexed as [`Channel::DEPTH`] and its kin say.
    pub channels: Vec<Channel>,
    pub weight: Encoding,
    pub depth: DepthRegisters,
    widths: OnceLock<EdgeWidths>,
}

impl Rasterizer {
    /// `modes` are the attribute modes that the draw sets. A state without a size gets the largest screen.
    pub fn new(
        profile: Arc<Profile>,
        mut state: State,
        layout: &Layout,
        modes: &[(String, Kind)],
    ) -> Result<Arc<Self>> {
        let grid = Grid::new(&profile, state.samples)?;
        let size = *state.size.get_or_insert(Size::LARGEST);
        state.samples = Some(grid.samples.len() as u32);

        // INTERP-2.
        let kind = |name: &str| {
            let from_draw = modes.iter().find(|(named, _)| named == name).map(|&(_, kind)| kind);
            match from_draw.or_else(|| profile.attributes.get(name)?.mode) {
                None | Some(Kind::Perspective) if layout.w => Kind::Perspective,
                Some(Kind::Flat) => Kind::Flat,
                _ => Kind::Linear,
            }
        };
        let attributes = layout.attributes.iter().map(|name| (name.as_str(), kind(name)));
        let values = [("z", Kind::Linear), ("inv_w", Kind::Linear)].into_iter().chain(attributes);
        let channels: Vec<_> = values.map(|(name, kind)| Channel::new(&profile, &grid, name, kind)).collect();
        profile.check(&grid, &channels)?;

        Ok(Arc::new(Self {
            screen: Rect::at(0, 0, size),
            enabled: SampleMask(state.sample_mask & SampleMask::all(grid.samples.len()).0),
            weight: profile.weight_encoding(&grid),
            depth: DepthRegisters::new(&profile.depth, &state),
            layout: layout.clone(),
            widths: OnceLock::new(),
            profile,
            state,
            grid,
            channels,
        }))
    }

    pub fn samples(&self) -> usize {
        self.grid.samples.len()
    }

    /// WIDTH-1.
    pub fn widths(&self) -> &EdgeWidths {
        self.widths.get_or_init(|| EdgeWidths::new(&self.profile, &self.grid))
    }

    /// The channels that the scene gives values for.
    pub fn given_channels(&self) -> impl Iterator<Item = usize> {
        (0..self.channels.len()).filter(|&channel| match channel {
            Channel::DEPTH => self.layout.depth,
            Channel::INV_W => self.layout.w,
            _ => true,
        })
    }

    /// Snaps a triangle and sets it up.
    pub fn prepare(self: &Arc<Self>, triangle: &Triangle) -> Result<Setup> {
        let setup = self.snap(triangle).and_then(|snapped| self.set_up(snapped));
        setup
            .map_err(|error| error.about(format_args!("triangle {}", triangle.number)).at_line(triangle.line))
    }
}
