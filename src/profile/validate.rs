//! Keys that clash, and products that pass what the model holds (WIDTH-4).

use super::{Channel, EdgeOverflow, Grid, Kind, Mode, Order, Profile, plain};
use crate::{Error, Result, number::Format};

const MAX_PRODUCT_BITS: u32 = 250;
/// Integer bits, with the sign, of any point in a tile of the largest screen.
const SCREEN_BITS: u32 = 18;

impl Profile {
    /// Refuses a profile whose keys clash, or whose products are wider than the model holds.
    pub fn validate(&self) -> Result<()> {
        let grid = Grid::new(self, self.state.samples)?;
        self.check(&grid, &self.channels(&grid))
    }

    pub(crate) fn check(&self, grid: &Grid, channels: &[Channel]) -> Result<()> {
        if self.traversal.order == Order::EdgeWalk && !self.corners_decide() {
            let other = if self.edge.drop_bits > 0 { "edge.drop_bits" } else { "edge.overflow" };
            return Err(Error::new(
                format!("traversal.order = edge-walk clashes with {other} = {}", self.get(other)?),
                "an edge walker needs exact edge values: choose rows, zigzag or tiled",
            ));
        }
        if self.interpolation.mode == Mode::Exact {
            return Ok(());
        }
        let mut interpolated = channels.iter().filter(|channel| channel.kind != Kind::Flat);
        interpolated.try_for_each(|channel| self.check_products(grid, channel))
    }

    /// Whether edge values are linear on the screen, so that corners decide for what lies between (WALK-6).
    pub(crate) fn corners_decide(&self) -> bool {
        self.edge.overflow != EdgeOverflow::Wrap && self.edge.drop_bits == 0
    }

    /// `exact` mode, and every product not checked here, fits for all formats that the keys accept.
    fn check_products(&self, grid: &Grid, channel: &Channel) -> Result<()> {
        let key = |field: &str, shared: &str| {
            let own = format!("attributes.{}.{field}", channel.name);
            if self.entries().iter().any(|entry| entry.key == own) { own } else { shared.into() }
        };
        let format_key = || match channel.name.as_str() {
            "z" => "depth.format".into(),
            "inv_w" => "interpolation.inv_w_format".into(),
            _ => key("format", "interpolation.format"),
        };
        let value_key = || match channel.kind {
            Kind::Perspective => match key("product_format", "interpolation.product_format") {
                product if self.get(&product).is_ok_and(|value| value != "auto") => product,
                _ => format_key(),
            },
            _ => format_key(),
        };
        let gradient_key = || key("gradient_format", "plane.gradient_format");
        let start_key = || key("start_format", "plane.start_format");
        let limit = |bits: u32, most: u32, keys: &dyn Fn() -> [String; 2]| {
            if bits <= most { Ok(()) } else { Err(self.too_wide(keys(), bits, most)) }
        };
        let stored =
            |format: Format, keys: &dyn Fn() -> [String; 2]| limit(format.bits(), Format::MAX_BITS, keys);
        let product = |bits: u32, keys: &dyn Fn() -> [String; 2]| limit(bits, MAX_PRODUCT_BITS, keys);

        let [value, start, gradient] =
            [channel.linear.value, channel.linear.start, channel.linear.gradient].map(|e| e.format);
        if channel.kind == Kind::Perspective {
            stored(value, &|| [format_key(), "interpolation.inv_w_format".into()])?;
            let divisor = value.fraction() + self.interpolation.inv_w_format.integer();
            product(divisor + self.reciprocal.w.result_bits(), &|| [value_key(), "reciprocal.w".into()])?;
        }

        let (edge_bits, edge_key) = self.edge_bits_at_most(grid);
        let reciprocal = self.reciprocal.area.result_bits();
        let per_area = edge_bits + reciprocal + 2;
        let partner = || if reciprocal > edge_bits { "reciprocal.area".into() } else { edge_key.into() };
        if self.interpolation.mode == Mode::Barycentric {
            let weight = self.weight_encoding(grid).fraction();
            return product(per_area + weight, &|| ["barycentric.format".into(), partner()]);
        }
        stored(start, &|| [value_key(), start_key()])?;
        stored(gradient, &|| [value_key(), gradient_key()])?;
        let finest = value.fraction().max(start.fraction()).max(gradient.fraction() + grid.sample_bits);
        product(value.integer() + 1 + finest + per_area, &|| {
            let declared = [gradient_key(), start_key()].into_iter();
            let mut declared = declared.filter(|key| self.get(key).is_ok_and(|value| value != "auto"));
            [declared.next().unwrap_or_else(value_key), partner()]
        })?;
        let distance = grid.vertex.integer().max(SCREEN_BITS) + 2;
        let widest = start.integer().max(gradient.integer() + distance);
        product(widest + finest + 3, &|| [start_key(), gradient_key()])
    }

    /// A bound on the width of any edge value or area, and the key that sets it.
    fn edge_bits_at_most(&self, grid: &Grid) -> (u32, &'static str) {
        let point = grid.vertex.integer().max(SCREEN_BITS) + 1 + grid.sample_bits;
        let bounds = [
            (Some(grid.vertex.bits() + point + 3), "position.format"),
            (self.setup.coefficient_bits.map(|bits| bits + point + 2), "setup.coefficient_bits"),
            (self.setup.constant_bits.map(|bits| bits + grid.shift() + 2), "setup.constant_bits"),
        ];
        bounds.into_iter().map(|(bits, key)| (bits.unwrap_or(0), key)).max().unwrap_or_default()
    }

    fn too_wide(&self, keys: [String; 2], bits: u32, most: u32) -> Error {
        let entries = self.entries();
        let [a, b] = keys.map(|key| {
            let value = entries.iter().find(|entry| entry.key == key).map(|entry| plain(&entry.value));
            format!("{key} = {}", value.unwrap_or_default())
        });
        Error::new(
            format!("{a} and {b} together need {bits} bits, and the model holds {most}"),
            "narrow one of the two",
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(keys: &[(&str, &str)]) -> String {
        let mut profile = Profile::default();
        for (key, value) in keys {
            profile.set(key, value).unwrap();
        }
        profile.validate().unwrap_err().to_string()
    }

    #[test]
    fn a_clash_names_both_keys() {
        let plane = ("interpolation.mode", "plane");
        let fine = ("position.format", "s16.16");
        let clashes: [&[(&str, &str)]; 8] = [
            &[("traversal.order", "edge-walk"), ("edge.overflow", "wrap")],
            &[("traversal.order", "edge-walk"), ("edge.drop_bits", "2")],
            &[("position.displace", "true"), ("position.format", "s16.0")],
            &[("state.samples", "4"), ("sampling.pattern", "[[0,0]]")],
            &[("interpolation.format", "s32.32"), ("interpolation.inv_w_format", "u32.32"), plane],
            &[("attributes.r.format", "s32.32"), ("interpolation.inv_w_format", "u32.32"), plane],
            &[("plane.gradient_format", "s10.110"), ("reciprocal.area", "divide:bits=96"), plane],
            &[("plane.start_format", "s120.0"), ("plane.gradient_format", "s1.119"), plane, fine],
        ];
        for keys in clashes {
            let message = refusal(keys);
            assert!(message.contains(keys[0].0) && message.contains(keys[1].0), "{message}");
        }
    }

    #[test]
    fn every_preset_is_valid_in_every_mode() {
        for (name, ..) in Profile::PRESETS {
            for mode in ["exact", "plane", "barycentric"] {
                let mut profile = Profile::preset(name).unwrap();
                profile.set("interpolation.mode", mode).unwrap();
                profile.set("plane.origin", "screen").unwrap();
                assert!(profile.validate().is_ok(), "{name} {mode}");
            }
        }
    }
}
