//! The settings of the camera that looks at a model.

use crate::{
    Error, Result,
    error::{quoted, unknown},
};

/// What is not set is chosen so as to frame the model (rules CAMERA).
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Camera {
    pub eye: Option<[f64; 3]>,
    /// The direction from the target toward the eye.
    pub view: Option<[f64; 3]>,
    pub target: Option<[f64; 3]>,
    pub up: Option<[f64; 3]>,
    /// From the bottom of the viewport to its top, in degrees.
    pub fov: Option<f64>,
    pub near: Option<f64>,
    pub far: Option<f64>,
}

/// No setting is NaN.
impl Eq for Camera {}

impl Camera {
    const KEYS: [&str; 7] = ["eye", "view", "target", "up", "fov", "near", "far"];

    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        let refuse =
            |what: &str| Error::new(format!("{key}: cannot use {}", quoted(text)), format!("write {what}"));
        let numbers: Option<Vec<f64>> = text.split(',').map(|item| coordinate(item.trim())).collect();
        let numbers = numbers.unwrap_or_default();
        let point = || <[f64; 3]>::try_from(&numbers[..]).map_err(|_| refuse("X,Y,Z"));
        let direction = || point().ok().filter(|&v| v != [0.0; 3]).ok_or_else(|| refuse("X,Y,Z, not all 0"));
        let positive = |below: f64, what: &str| match numbers[..] {
            [number] if 0.0 < number && number < below => Ok(number),
            _ => Err(refuse(what)),
        };
        match key {
            "eye" => self.eye = Some(point()?),
            "view" => self.view = Some(direction()?),
            "target" => self.target = Some(point()?),
            "up" => self.up = Some(direction()?),
            "fov" => self.fov = Some(positive(180.0, "an angle in degrees, above 0 and below 180")?),
            "near" => self.near = Some(positive(f64::INFINITY, "a distance above 0")?),
            "far" => self.far = Some(positive(f64::INFINITY, "a distance above 0")?),
            _ => return Err(unknown("camera setting", key, &Self::KEYS)),
        }
        if self.eye.is_some() && self.view.is_some() {
            return Err(Error::new(
                "the camera has both an eye and a view",
                "keep one: the eye sets the view",
            ));
        }
        match self.near.zip(self.far) {
            Some((near, far)) if near >= far => {
                Err(Error::new(format!("near is {near} and far is {far}"), "make near the smaller"))
            }
            _ => Ok(()),
        }
    }
}

/// The nearest `f64`, if that is within the range of `f32`, so that no product of a few can overflow.
pub(super) fn coordinate(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.abs() <= f64::from(f32::MAX))
}
