//! Barycentric weights (INTERP-10), and `barycentric` mode (rules BARY).

use super::Flags;
use crate::{
    model::Setup,
    number::{Narrowed, Ratio, Wide},
    profile::{Mode, Point},
};

impl Setup {
    /// The weight of vertex `k` at a point, in `barycentric.format`.
    pub(crate) fn weight(&self, k: usize, point: Point) -> Narrowed {
        let rasterizer = &self.rasterizer;
        let put = |weight: Ratio| rasterizer.weight.put(weight.up(rasterizer.weight.fraction()));
        // INTERP-9.
        let Some(area_reciprocal) = self.interpolants.area_reciprocal else {
            return put(Ratio::whole(i32::from(k == 0)));
        };
        if rasterizer.profile.interpolation.mode != Mode::Barycentric {
            let values = [0, 1, 2].map(|k| self.true_edge_value(k, point));
            return put(Ratio::new(values[k], values.iter().sum::<i128>()));
        }
        // BARY-1.
        if k == 0 {
            let rest =
                rasterizer.weight.format.scale() - self.weight(1, point).code - self.weight(2, point).code;
            return rasterizer.weight.put(Ratio::whole(rest));
        }
        put((area_reciprocal * self.edge_value(k, point).0.into()).down(rasterizer.grid.shift()))
    }

    /// BARY-2, before rounding.
    pub(super) fn weighted(&self, [a0, a1, a2]: [i128; 3], point: Point) -> (Ratio, Flags) {
        let [w1, w2] = [1, 2].map(|k| self.weight(k, point));
        let rise = Wide::from(w1.code) * (a1 - a0) + Wide::from(w2.code) * (a2 - a0);
        let value = Ratio::whole(a0) + Ratio::whole(rise).down(self.rasterizer.weight.fraction());
        (value, Flags::overflow_if(w1.overflowed || w2.overflowed))
    }
}
