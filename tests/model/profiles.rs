//! Random profiles, built from groups of keys so that a property can leave out what breaks it.

use crate::dice::Dice;
use crate::oracle::settings::Settings;

pub const ROUNDINGS: &str = "nearest-even nearest-up nearest-away floor ceil toward-zero";
const POSITION_ROUNDINGS: &str =
    "nearest-even nearest-up nearest-away floor ceil toward-zero add-half-toward-zero";
const POSITIONS: &str = "s12.4 s6.0 s6.1 s7.2 u5.3 s9.5 s16.16 u16.16 s24.8 s32.0 u32.0";
const PATTERNS: &str = "[[0,0],[0.5,0.25]] [[0.25,-0.25]] [[-0.5,-0.5],[0.5,0.5],[0,0.5]] \
    [[0.99609375,-0.99609375],[-0.75,0.00390625]] [[0.5,0.5]] [[0,0],[0,0]]";
const ATTRIBUTES: &str = "s8.4 u8.0 u0.8 unorm8 s2.14 s4.0 u1.0 unorm16 s32.32 u64.0 s1.63";
const RECIPROCALS: &str = "divide:bits=8 divide:bits=24 divide:bits=1 fixed:bits=16 fixed:bits=40 \
    table:index=4,entry=6,steps=0,bits=8 table:index=6,entry=8,steps=1,bits=16 \
    table:index=8,entry=10,steps=2,bits=32 table:index=1,entry=3,steps=3,bits=3";

pub struct Builder<'a> {
    dice: &'a mut Dice,
    settings: Settings,
}

/// A small screen, a vertex grid and a sample pattern.
pub fn profile(dice: &mut Dice) -> Builder<'_> {
    let mut builder = Builder { dice, settings: Settings::default() };
    builder.maybe(100, "state.size", "6x6 8x8 7x5 3x9 12x4");
    builder.maybe(80, "position.format", POSITIONS);
    builder.maybe(60, "position.rounding", POSITION_ROUNDINGS);
    builder.maybe(40, "screen.y_axis", "up");
    builder.maybe(40, "sampling.origin", "corner");
    builder.maybe(45, "state.samples", "2 2 4 4 4 8 16");
    builder.maybe(15, "sampling.pattern", PATTERNS);
    if !builder.settings.is("sampling.pattern", "standard") {
        builder.settings.0.remove("state.samples");
    }
    builder.maybe(15, "position.displace", "true");
    if crate::oracle::refusal(&builder.settings).is_some() {
        builder.settings.0.remove("position.displace");
    }
    builder
}

impl Builder<'_> {
    /// Sets a key to one of some words, in so many cases of 100.
    fn maybe(&mut self, chance: usize, key: &str, words: &str) {
        let (wanted, word) = (self.dice.percent(chance), self.dice.word(words));
        if wanted {
            self.settings.set(key, word);
        }
    }

    pub fn finish(self) -> Settings {
        self.settings
    }

    /// The rules that do not depend on where a triangle is, and are watertight.
    pub fn directed_ties(mut self) -> Self {
        let [x, y] = [(); 2].map(|()| self.dice.between(-2, 2));
        let direction = format!("direction:{x},{}", if x == 0 && y == 0 { 1 } else { y });
        let rules = format!("bottom-left top-right bottom-right {direction} {direction}");
        self.maybe(85, "edge.tie_rule", &rules);
        self
    }

    pub fn watertight_ties(mut self) -> Self {
        let [x, y] = [(); 2].map(|()| self.dice.between(-2, 5));
        self = self.directed_ties();
        self.maybe(30, "edge.tie_rule", &format!("point:{x},{y} point:{x},{x} point:-30000,{y}"));
        self
    }

    pub fn any_ties(mut self) -> Self {
        self = self.watertight_ties();
        self.maybe(35, "edge.tie_rule", "inclusive inclusive exclusive edges:1,0,0 edges:0,1,1 edges:1,0,1");
        self
    }

    /// Whatever takes samples or whole triangles away.
    pub fn losses(mut self) -> Self {
        let boxes = format!("{},{}", self.dice.word(POSITION_ROUNDINGS), self.dice.word(POSITION_ROUNDINGS));
        self.maybe(25, "setup.box", &format!("floor,ceil {boxes} {boxes}"));
        self.maybe(50, "setup.zero_area", "draw");
        self.maybe(20, "state.scissor", "1,1,5,5 0,3,100,4 3,0,4,100 2,1,3,2 2,2,2,2");
        self.maybe(20, "state.cull", "front back front back both");
        self.maybe(40, "state.front", "ccw");
        self.maybe(20, "state.sample_mask", "1 2 5 14 43689 4294967293 0");
        self.maybe(30, "position.overflow", "saturate wrap");
        self
    }

    /// Registers about as wide as a triangle on this screen needs, and products that lose bits.
    pub fn narrow_registers(mut self) -> Self {
        let f = self.settings.fraction_bits();
        let from =
            |least: i64| (least..least + 5).map(|bits| format!("{} ", bits.max(2))).collect::<String>();
        self.maybe(65, "edge.overflow", "wrap");
        self.maybe(25, "setup.coefficient_bits", &from(f + 2));
        self.maybe(25, "setup.constant_bits", &from(2 * f + 4));
        self.maybe(25, "setup.area_bits", &from(2 * f + 4));
        self.maybe(50, "edge.bits", &from(2 * f + 4));
        self.maybe(25, "edge.drop_bits", &format!("1 {} {}", f + 1, (2 * f + 1).min(32)));
        self.maybe(25, "setup.area_drop_bits", &format!("1 {} {}", f + 1, (2 * f + 2).min(32)));
        self
    }

    pub fn tiles(mut self) -> Self {
        self.maybe(90, "traversal.tile", "2x2 4x4 4x2 2x6 4x4,2x2 8x8,4x4,2x2 12x4,4x2 6x6,2x2 16x16,4x4");
        self.maybe(40, "traversal.anchor", "box");
        self.maybe(50, "traversal.inner", "morton");
        self
    }

    pub fn traversal(mut self) -> Self {
        self.maybe(55, "traversal.order", "rows zigzag edge-walk");
        if crate::oracle::refusal(&self.settings).is_some() {
            self.settings.0.remove("traversal.order");
        }
        self.tiles()
    }

    /// Formats, roundings and places of depth, 1/w and the attributes `a` and `b`.
    pub fn values(mut self) -> Self {
        self.maybe(50, "interpolation.format", ATTRIBUTES);
        self.maybe(50, "interpolation.rounding", ROUNDINGS);
        self.maybe(30, "interpolation.overflow", "wrap");
        self.maybe(50, "interpolation.inv_w_format", "u4.4 u1.15 s8.8 u0.12 u2.30 s3.3");
        self.maybe(30, "interpolation.location", "centroid centroid sample");
        self.maybe(40, "interpolation.provoking", "last");
        self.maybe(50, "depth.format", "unorm16 unorm4 unorm32 u0.8 s2.10 u1.15 s16.32");
        self.maybe(30, "depth.rounding", ROUNDINGS);
        self.maybe(25, "attributes.a.format", ATTRIBUTES);
        self.maybe(25, "attributes.a.location", "center centroid sample");
        self.maybe(50, "attributes.b.mode", "flat linear linear perspective");
        for name in ["a", "z", "inv_w"] {
            self.maybe(20, &format!("attributes.{name}.rounding"), ROUNDINGS);
            self.maybe(20, &format!("attributes.{name}.overflow"), "wrap saturate");
        }
        self.maybe(50, "barycentric.format", "s4.8 u1.7 u0.8 s2.16 s12.4 s20.30");
        self.maybe(40, "barycentric.rounding", ROUNDINGS);
        self
    }

    /// The keys of `plane` and `barycentric` mode, and one of the given modes.
    pub fn datapath(mut self, modes: &str) -> Self {
        self.maybe(100, "interpolation.mode", modes);
        self.maybe(65, "plane.origin", "box screen");
        self.maybe(55, "reciprocal.area", RECIPROCALS);
        self.maybe(55, "reciprocal.w", RECIPROCALS);
        self.maybe(50, "reciprocal.rounding", ROUNDINGS);
        let formats = "s12.12 s20.4 s4.28 u8.8 s3.3 s24.40";
        for (section, chance) in
            [("plane", 35), ("attributes.a", 15), ("attributes.z", 10), ("attributes.inv_w", 10)]
        {
            for part in ["start", "gradient"] {
                self.maybe(chance, &format!("{section}.{part}_format"), formats);
                self.maybe(chance, &format!("{section}.{part}_rounding"), ROUNDINGS);
            }
        }
        self.maybe(35, "interpolation.product_format", formats);
        self.maybe(15, "attributes.a.product_format", formats);
        self
    }

    pub fn depth_test(mut self) -> Self {
        self.maybe(
            85,
            "state.depth_test",
            "less less-equal equal greater not-equal greater-equal always never",
        );
        self.maybe(20, "state.depth_write", "false");
        self.maybe(60, "state.depth_clear", "0 0.5 0.5 0.7 2 -1");
        self.maybe(30, "state.depth_bias", "1 -1 100 -70000 2000000000");
        self.maybe(35, "state.depth_slope_bias", "1 -0.5 0.3 2.25 -1000");
        self
    }
}
