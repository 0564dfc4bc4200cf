//! Finds the bins that triangles hit. It looks only for those that are still open.

use std::{
    collections::{HashMap, HashSet},
    mem::discriminant,
};

use super::{
    Area, Bin, Border, Event, Outcome, Rest,
    measure::{
        Close, close_samples, inner_runs, register_values, sign_before_snapping, snap_decides, true_area,
        visible,
    },
};
use crate::{
    fault::{Key, Register, Side, rebuilt, rows::covers_any},
    keyword::Keyword,
    model::{Block, DepthBuffer, Setup, Unit},
    number::{Format, Overflow, Rounding},
    profile::{Channel, DepthTest, Order, Pixel, Rect, Size},
    scene::Triangle,
};

pub(in crate::suite) struct Observer {
    open: HashSet<Bin>,
    /// How many of each variant are open.
    kinds: HashMap<std::mem::Discriminant<Bin>, usize>,
    /// The first triangle that hit each bin.
    pub hit: HashMap<Bin, u64>,
    number: u64,
    previous: Option<Setup>,
    depth: DepthBuffer,
}

impl Observer {
    pub fn new(bins: impl IntoIterator<Item = Bin>) -> Self {
        let open: HashSet<Bin> = bins.into_iter().collect();
        let mut kinds = HashMap::new();
        open.iter().for_each(|bin| *kinds.entry(discriminant(bin)).or_default() += 1);
        Self { open, kinds, hit: HashMap::new(), number: 0, previous: None, depth: DepthBuffer::default() }
    }

    pub fn is_over(&self) -> bool {
        self.open.is_empty()
    }

    /// Whether any bin of the same variant as one of these is open.
    fn wants_any(&self, like: &[Bin]) -> bool {
        like.iter().any(|bin| self.kinds.get(&discriminant(bin)).is_some_and(|&count| count > 0))
    }

    fn mark_if(&mut self, bin: Bin, holds: impl FnOnce() -> bool) {
        if self.open.contains(&bin) && holds() {
            self.open.remove(&bin);
            self.kinds.entry(discriminant(&bin)).and_modify(|count| *count -= 1);
            self.hit.insert(bin, self.number);
        }
    }

    fn mark(&mut self, bin: Bin) {
        self.mark_if(bin, || true);
    }

    pub fn triangle(&mut self, triangle: &Triangle, setup: &Setup) {
        self.number = setup.number();
        let previous = self.previous.replace(setup.clone());
        if let Some(before) = previous.as_ref().map(|previous| &previous.rasterizer) {
            let now = &setup.rasterizer;
            for &key in Key::ALL {
                let kinds_differ =
                    || before.channels.iter().zip(&now.channels).any(|(a, b)| a.kind != b.kind);
                self.mark_if(Bin::Change(key), || {
                    if key == Key::Modes { kinds_differ() } else { key.differs(&before.state, &now.state) }
                });
            }
        }
        self.depth.begin(&setup.rasterizer);
        if !setup.snapped.finite {
            return;
        }
        if !setup.is_polygon() {
            if triangle.coefficients.is_none() {
                self.snapping(triangle, setup);
                self.area(triangle, setup);
                self.vertices(setup);
            }
            if setup.dropped.is_none() && true_area(setup) != 0 {
                self.edges(setup, previous.as_ref());
                self.cuts(setup);
                self.registers(setup);
            }
        }
        let walks = [
            Bin::Quad(0),
            Bin::Value { depth: true, event: Event::Tie },
            Bin::Depth(DepthTest::Off, Outcome::Tie),
        ];
        if self.wants_any(&walks) {
            self.blocks(setup);
        }
    }

    fn snapping(&mut self, triangle: &Triangle, setup: &Setup) {
        if !self.wants_any(&[
            Bin::Snap { axis: 0, k: 0, negative: false, rest: Rest::Below },
            Bin::Overflow(Side::X0),
        ]) {
            return;
        }
        let position = &setup.rasterizer.profile.position;
        for (k, axis) in (0..3).flat_map(|k| [(k, 0), (k, 1)]) {
            let value = [&triangle.vertices[k].x, &triangle.vertices[k].y][axis];
            let code =
                |format, rounding| value.convert(format, rounding, Overflow::Saturate).unwrap_or_default();
            let snapped = code(position.format, position.rounding);
            if snapped.overflowed {
                self.mark(Bin::Overflow(
                    Side::ALL[axis + 2 * usize::from(snapped.code == position.format.max())],
                ));
            }
            let [floor, ceil] =
                [Rounding::Floor, Rounding::Ceil].map(|rounding| code(position.format, rounding).code);
            if floor != ceil {
                let halves = position.format.with_fraction(position.format.fraction() + 1);
                let rest = match [Rounding::Floor, Rounding::Ceil].map(|rounding| code(halves, rounding).code)
                {
                    [low, high] if low == high => [Rest::TieEven, Rest::TieOdd][(floor & 1) as usize],
                    [low, _] => [Rest::Below, Rest::Above][(low & 1) as usize],
                };
                self.mark_if(Bin::Snap { axis, k, negative: floor < 0, rest }, || {
                    snap_decides(setup, k, axis, floor as i64)
                });
            }
        }
    }

    fn area(&mut self, triangle: &Triangle, setup: &Setup) {
        let (state, area) = (&setup.rasterizer.state, true_area(setup));
        if area != 0 {
            self.mark(Bin::Cull { cull: state.cull, front: state.front, positive: area > 0 });
        }
        let displaced = u32::from(setup.rasterizer.grid.displaced);
        self.mark_if(Bin::Area(Area::Zero), || area == 0);
        self.mark_if(Bin::Area(Area::Unit), || area.abs() == 1 << (2 * displaced));
        // Snapping moves a vertex by under two steps, which bounds what it can do to the area.
        let outline: i128 = setup.true_edges.iter().map(|[a, b, _]| a.abs() + b.abs() + 8).sum();
        if area.abs() <= outline << (1 + displaced) && !setup.snapped.overflowed {
            let before = || sign_before_snapping(triangle);
            self.mark_if(Bin::Area(Area::Collapsed), || area == 0 && before().is_some_and(|sign| sign != 0));
            self.mark_if(Bin::Area(Area::Opened), || area != 0 && before() == Some(0));
            self.mark_if(Bin::Area(Area::Flipped), || area != 0 && before() == Some(-area.signum()));
        }
    }

    fn vertices(&mut self, setup: &Setup) {
        let (rasterizer, area) = (&setup.rasterizer, true_area(setup));
        let (grid, visible) = (&rasterizer.grid, visible(setup));
        let points = setup.snapped.vertices.map(|vertex| grid.point_of(vertex));
        for &side in Side::ALL {
            let end = i64::from(*side.of(&mut { rasterizer.screen })) << grid.sample_bits;
            let beyond = |n: i64| if side.is_high() { n >= end } else { n < end };
            self.mark_if(Bin::Outside(side), || {
                area != 0 && points.iter().all(|p| beyond([p.x, p.y][side.axis()]))
            });
        }
        for (k, point) in points.into_iter().enumerate().filter(|_| setup.dropped.is_none() && area != 0) {
            let is_sample = |s: usize| {
                let pixel = |n: i64| (n >> grid.sample_bits).clamp(-1, Size::MAX_SIDE.into()) as i32;
                let pixel =
                    Pixel { x: pixel(point.x - grid.samples[s].x), y: pixel(point.y - grid.samples[s].y) };
                rasterizer.enabled.has(s) && visible.contains(pixel) && grid.sample_of(pixel, s) == point
            };
            self.mark_if(Bin::Vertex { k, positive: area > 0 }, || (0..rasterizer.samples()).any(is_sample));
        }
    }

    fn edges(&mut self, setup: &Setup, previous: Option<&Setup>) {
        let like = [
            Bin::Edge { facing: [0; 2], k: 0, positive: true, value: 0 },
            Bin::Sample { count: 0, index: 0 },
            Bin::Border(Border::Box, Side::X0),
            Bin::Shared,
        ];
        if !self.wants_any(&like) {
            return;
        }
        let (rasterizer, positive) = (&setup.rasterizer, true_area(setup) > 0);
        let traversal = &rasterizer.profile.traversal;
        for Close { k, pixel, sample, value } in close_samples(setup) {
            let [a, b, _] = setup.true_edges[k];
            self.mark(Bin::Edge { facing: [a, b].map(|n| n.signum() as i64), k, positive, value });
            self.mark(Bin::Sample { count: rasterizer.samples(), index: sample });
            if value != 0 {
                continue;
            }
            let opposite = setup.true_edges[k].map(|n| -n);
            self.mark_if(Bin::Shared, || {
                previous.is_some_and(|previous| previous.true_edges.contains(&opposite))
            });
            let cell = |size, anchor| Rect::at(pixel.x, pixel.y, Size::square(1)).aligned(size, anchor);
            let rects = [
                Some(setup.bounds),
                Some(cell(Size::QUAD, Pixel::default())),
                (traversal.order == Order::Tiled)
                    .then(|| cell(traversal.tile.innermost(), setup.anchor(Unit::Pixel))),
                rasterizer.state.scissor,
                Some(rasterizer.screen),
            ];
            for (&border, rect) in Border::ALL.iter().zip(rects) {
                for &side in Side::ALL {
                    self.mark_if(Bin::Border(border, side), || {
                        rect.is_some_and(|rect| side.line(rect, 0).contains(pixel))
                    });
                }
            }
        }
    }

    fn cuts(&mut self, setup: &Setup) {
        let (rasterizer, visible) = (&setup.rasterizer, visible(setup));
        for (border, rect) in
            [(Border::Scissor, rasterizer.state.scissor), (Border::Screen, Some(rasterizer.screen))]
        {
            for (&side, rect) in Side::ALL.iter().filter_map(|side| Some((side, rect?))) {
                self.mark_if(Bin::Cut(border, side), || {
                    let inner = side.line(rect, 0).cut(visible).cut(setup.bounds);
                    let holds_sample = |rect| inner_runs(setup, rect, 0).next().is_some();
                    !inner.is_empty() && holds_sample(inner) && holds_sample(side.line(inner, 1))
                });
            }
        }
    }

    fn registers(&mut self, setup: &Setup) {
        let like = [
            Bin::Position { axis: 0, negative: false, bit: 0 },
            Bin::Width { register: Register::A, bit: 0 },
        ];
        if !self.wants_any(&like) || !covers_any(setup) {
            return;
        }
        let bits = |values: &mut dyn Iterator<Item = i128>| {
            let set = values.fold(0, |set, value| set | if value < 0 { !value } else { value });
            (0..127).filter(move |bit| set >> bit & 1 == 1)
        };
        let displaced = u32::from(setup.rasterizer.grid.displaced);
        for (axis, negative) in [(0, false), (0, true), (1, false), (1, true)] {
            let codes = setup.vertices().map(|vertex| i128::from(vertex[axis] >> displaced));
            bits(&mut codes.into_iter().filter(|&code| (code < 0) == negative))
                .for_each(|bit| self.mark(Bin::Position { axis, negative, bit }));
        }
        for &register in Register::ALL {
            bits(&mut register_values(setup, register).into_iter().flatten())
                .for_each(|bit| self.mark(Bin::Width { register, bit }));
        }
    }

    fn blocks(&mut self, setup: &Setup) {
        let test = setup.rasterizer.state.depth_test;
        let tests = test != DepthTest::Off && setup.rasterizer.layout.depth;
        let finds_ties = tests.then(|| {
            let probe = rebuilt(
                &setup.rasterizer,
                |_| (),
                |r| (r.state.depth_test, r.state.depth_write) = (DepthTest::Equal, false),
            )?;
            Some(Setup { rasterizer: probe, ..setup.clone() })
        });
        setup.for_each_block(Unit::Quad, |block| {
            self.mark(Bin::Quad(
                block.covered.iter().rev().fold(0, |mask, pixel| mask << 1 | u32::from(!pixel.is_empty())),
            ));
            self.values(setup, block);
            let Some(Some(finds_ties)) = &finds_ties else { return };
            let [equal, passed] = [finds_ties, setup].map(|setup| {
                let mut block = block.clone();
                self.depth.test(setup, &mut block);
                block.passed
            });
            self.mark_if(Bin::Depth(test, Outcome::Tie), || equal.iter().any(|mask| !mask.is_empty()));
            self.mark_if(Bin::Depth(test, Outcome::Pass), || passed.iter().any(|mask| !mask.is_empty()));
            self.mark_if(Bin::Depth(test, Outcome::Fail), || passed != block.covered);
        });
    }

    fn values(&mut self, setup: &Setup, block: &Block) {
        let rasterizer = &setup.rasterizer;
        for channel in rasterizer.given_channels().filter(|&channel| channel != Channel::INV_W) {
            let bin = |event| Bin::Value { depth: channel == Channel::DEPTH, event };
            let format: Format = rasterizer.channels[channel].value.format;
            let [least, greatest] =
                [format.min(), format.max()].map(|end| setup.snapped.codes[channel].contains(&end));
            self.mark_if(bin(Event::Least), || least);
            self.mark_if(bin(Event::Greatest), || greatest);
            let overshoots = rasterizer.overshoots(&rasterizer.channels[channel]);
            for (pixel, _) in block.rect.pixels().zip(&block.covered).filter(|(_, mask)| !mask.is_empty()) {
                let unrounded = || setup.unrounded(channel, setup.location(channel, pixel, 0)).0;
                self.mark_if(bin(Event::Overflow), || {
                    overshoots
                        && format.narrow(unrounded().round(Rounding::NearestEven), Overflow::Wrap).overflowed
                });
                self.mark_if(bin(Event::Tie), || {
                    let doubled = unrounded().up(1);
                    let floor = doubled.round(Rounding::Floor);
                    floor & 1 == 1 && floor == doubled.round(Rounding::Ceil)
                });
            }
        }
    }
}
