//! Triangle setup: area, facing, edge equations and bounding box (rules SETUP).

use std::sync::Arc;

use super::{
    Edge, Rasterizer, Snapped,
    edge::{coefficients, cut},
    interpolate::Interpolants,
    polygon,
    scan::Shape,
};
use crate::{
    Error, Result,
    keyword::keywords,
    number::{Format, signed_bits},
    profile::{Cull, EdgeOverflow, EdgeWidths, Rect, Subpixel, Winding, YAxis, ZeroArea},
    scene::Coefficients,
};

keywords! {
    /// Why a triangle has no samples (SETUP-6).
    #[non_exhaustive]
    pub enum Dropped: "reason" {
        /// A vertex holds NaN or an infinity.
        NotFinite = "not-finite",
        /// Its snapped vertices lie on one line.
        ZeroArea = "zero-area",
        /// The cull mode names its facing.
        Culled = "culled",
        /// Its bounding box holds no pixel.
        EmptyBox = "empty-box",
        /// Its bounding box misses the screen.
        OffScreen = "off-screen",
        /// Its bounding box misses the scissor.
        Scissored = "scissored",
        /// It lies outside the view volume.
        Clipped = "clipped",
    }
}

/// A triangle after setup. Its coverage and values can be asked for at any pixel, in any order.
#[derive(Debug, Clone)]
pub struct Setup {
    pub(crate) rasterizer: Arc<Rasterizer>,
    pub(crate) snapped: Snapped,
    /// S, with 2F fraction bits.
    pub(crate) area: i128,
    pub(crate) front: bool,
    pub(crate) edges: [Edge; 3],
    /// A, B and C with nothing narrowed, signed so that the true area is not negative.
    pub(crate) true_edges: [[i128; 3]; 3],
    /// The box, cut to the screen and the scissor.
    pub(crate) bounds: Rect,
    pub(crate) dropped: Option<Dropped>,
    pub(crate) interpolants: Interpolants,
    /// What a self-crossing polygon covers, unless it is dropped.
    pub(crate) shape: Option<Arc<Shape>>,
}

/// A register that a profile can narrow.
struct Register {
    key: &'static str,
    bits: Option<u32>,
    overflow: EdgeOverflow,
}

impl Register {
    fn put(&self, value: i128, signal: impl FnOnce() -> String) -> Result<i128> {
        let Some(bits) = self.bits.filter(|&bits| bits < signed_bits(value)) else { return Ok(value) };
        match self.overflow {
            EdgeOverflow::Wrap => Ok(Format::signed(bits, 0).wrap(value)),
            EdgeOverflow::Error => Err(Error::new(
                format!(
                    "{} is {value}, which needs {} bits; {} is {bits}",
                    signal(),
                    signed_bits(value),
                    self.key
                ),
                format!(
                    "widen {}, use smaller triangles, or set edge.overflow = wrap to see what the hardware does",
                    self.key
                ),
            )),
        }
    }
}

impl Rasterizer {
    pub fn set_up(self: &Arc<Self>, snapped: Snapped) -> Result<Setup> {
        let given = snapped.coefficients.as_deref();
        let register = |key, declared: Option<u32>, derived: fn(&EdgeWidths) -> u32| Register {
            key,
            // Triangles made from vertices always fit the derived widths.
            bits: declared.or_else(|| given.map(|_| derived(self.widths()))),
            overflow: self.profile.edge.overflow,
        };
        let unit = &self.profile.setup;
        let area = register("setup.area_bits", unit.area_bits, |w| w.area.bits);
        let slope = register("setup.coefficient_bits", unit.coefficient_bits, |w| w.coefficient.bits);
        let constant = register("setup.constant_bits", unit.constant_bits, |w| w.constant.bits);
        let value = register("edge.bits", self.profile.edge.bits, |w| w.edge.bits);

        let unflipped =
            given.map_or_else(|| [0, 1, 2].map(|k| coefficients(&snapped.vertices, k)), |g| g.edges);
        let true_area: i128 = unflipped.iter().map(|[.., c]| c).sum();
        let whole_area = given.map_or_else(|| self.doubled_area(&snapped.vertices), |_| true_area);
        let area = area.put(whole_area, || "the doubled area".into())?;
        let flipped =
            |area: i128| unflipped.map(|edge| edge.map(|n| if area < 0 && given.is_none() { -n } else { n }));

        let mut edges = [Edge::default(); 3];
        for (k, [a, b, c]) in flipped(area).into_iter().enumerate() {
            let a = slope.put(a, || format!("edge{k}.a"))?;
            let b = slope.put(b, || format!("edge{k}.b"))?;
            let c = constant.put(c, || format!("edge{k}.c"))?;
            edges[k] = Edge { a, b, c, owned: snapped.finite && self.owns(k, [a, b, c]) };
        }

        // POLY-6.
        let outline = snapped.outline.as_deref();
        let front = given.is_some() || self.is_front(outline.map_or(area, |outline| polygon::area(outline)));
        let whole_box = match given {
            _ if !snapped.finite => None,
            Some(given) => self.box_of(given)?,
            None => self.grid.bounding_box(snapped.corners(), unit.r#box),
        };
        let on_screen = whole_box.unwrap_or_default().cut(self.screen);
        let bounds = self.state.scissor.map_or(on_screen, |scissor| on_screen.cut(scissor));
        let reasons = [
            (Dropped::Clipped, snapped.piece.is_clipped_away()),
            (Dropped::NotFinite, !snapped.finite),
            (Dropped::ZeroArea, given.is_none() && area == 0 && unit.zero_area == ZeroArea::Drop),
            (Dropped::Culled, given.is_none() && self.culls(front)),
            (Dropped::EmptyBox, whole_box.is_none()),
            (Dropped::OffScreen, on_screen.is_empty()),
            (Dropped::Scissored, bounds.is_empty()),
        ];
        let mut setup = Setup {
            rasterizer: Arc::clone(self),
            area,
            front,
            edges,
            true_edges: flipped(true_area),
            bounds,
            dropped: reasons.into_iter().find_map(|(reason, applies)| applies.then_some(reason)),
            interpolants: Interpolants::default(),
            shape: None,
            snapped,
        };
        if setup.dropped.is_none() {
            setup.check_edge_values(&value)?;
            let outline = setup.snapped.outline.as_ref();
            setup.shape = outline.map(|outline| Arc::new(Shape::new(self, outline, self.state.fill_rule)));
        }
        setup.interpolants = Interpolants::new(&setup)?;
        Ok(setup)
    }

    /// SETUP-1.
    fn doubled_area(&self, [v0, v1, v2]: &[Subpixel; 3]) -> i128 {
        let product = |a: i64, b: i64| cut(i128::from(a) * i128::from(b), self.profile.setup.area_drop_bits);
        product(v1.x - v0.x, v2.y - v0.y) - product(v2.x - v0.x, v1.y - v0.y)
    }

    /// SETUP-2.
    pub fn is_front(&self, area: i128) -> bool {
        let clockwise = (area > 0) == (self.profile.screen.y_axis == YAxis::Down);
        area != 0 && clockwise == (self.state.front == Winding::Clockwise)
    }

    pub fn culls(&self, front: bool) -> bool {
        match self.state.cull {
            Cull::None => false,
            Cull::Front => front,
            Cull::Back => !front,
            Cull::Both => true,
        }
    }

    /// SETUP-7.
    fn box_of(&self, given: &Coefficients) -> Result<Option<Rect>> {
        if self.profile.edge.drop_bits > 0 {
            return Err(Error::new(
                "edge.drop_bits needs vertices, and this triangle is given as coefficients",
                "give its vertices, or set edge.drop_bits = 0",
            ));
        }
        Ok(Some(given.bounds.unwrap_or(self.screen)).filter(|bounds| !bounds.is_empty()))
    }
}

impl Setup {
    /// COVER-3.
    fn check_edge_values(&self, register: &Register) -> Result<()> {
        if register.bits.is_none() || register.overflow == EdgeOverflow::Wrap {
            return Ok(());
        }
        let grid = &self.rasterizer.grid;
        let values = grid.extreme_points(self.bounds).flat_map(|point| [0, 1, 2].map(|k| (k, point)));
        let widest = values.max_by_key(|&(k, point)| signed_bits(self.edge_value(k, point).0));
        widest.map_or(Ok(()), |(k, point)| {
            let [x, y] = [point.x, point.y].map(|n| Format::signed(32, grid.sample_bits).decimal(n.into()));
            register.put(self.edge_value(k, point).0, || format!("edge value e{k} at ({x}, {y})")).map(drop)
        })
    }

    /// Its number in the scene, counted from 0.
    pub fn number(&self) -> u64 {
        self.snapped.number
    }

    /// Its place, counted from 0, among the triangles that share its number: the pieces of a polygon, or of
    /// a triangle that was clipped.
    pub fn piece(&self) -> u32 {
        self.snapped.piece.index.into()
    }

    /// Whether it is a self-crossing polygon. Its vertices, edges and area then only span its values, and
    /// say nothing about what it covers.
    pub fn is_polygon(&self) -> bool {
        self.snapped.outline.is_some()
    }

    /// x and y of each snapped vertex, in steps of the vertex grid.
    pub fn vertices(&self) -> [[i64; 2]; 3] {
        self.snapped.vertices.map(|vertex| [vertex.x, vertex.y])
    }

    /// A, B and C of each edge, positive inside. Edge k is opposite vertex k.
    pub fn edges(&self) -> [[i128; 3]; 3] {
        self.edges.map(|edge| [edge.a, edge.b, edge.c])
    }

    /// The doubled signed area, in square steps of the vertex grid.
    pub fn area(&self) -> i128 {
        self.area
    }

    /// Whether it is front-facing.
    pub fn is_front(&self) -> bool {
        self.front
    }

    /// Why it has no samples, if setup dropped it.
    pub fn dropped(&self) -> Option<Dropped> {
        self.dropped
    }
}
