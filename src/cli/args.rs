//! The flags that commands share.

use std::{path::PathBuf, str::FromStr};

use clap::{
    ValueHint,
    builder::{PossibleValuesParser, TypedValueParser},
};

use super::note;
use crate::{
    Error, Pipeline, Profile, Radix, ReadOptions, Result, Scene, StateChange, TraceOptions, Unit,
    error::quoted,
    keyword::Keyword,
    profile::{Cull, DepthTest, FillRule, Winding},
};

/// Parses a keyword, and lets `--help` and completions list the choices.
pub(super) fn keyword<K>() -> impl TypedValueParser<Value = K>
where
    K: Keyword + FromStr<Err = Error> + Send + Sync,
{
    PossibleValuesParser::new(K::words()).try_map(|word| word.parse::<K>())
}

/// The hardware: a profile, and the state that overrides the profile's and the scene's.
#[derive(clap::Args, Debug, Clone)]
pub(super) struct ModelArgs {
    /// A preset (d3d11, vulkan, opengl, fpga), or a TOML or JSON file [default: d3d11]
    #[arg(short, long, value_name = "PROFILE", value_hint = ValueHint::FilePath, help_heading = "Profile")]
    pub profile: Option<PathBuf>,
    /// Change one key of the profile; `rastergold profile keys` lists them
    #[arg(long, value_name = "KEY=VALUE", help_heading = "Profile")]
    pub set: Vec<String>,

    /// The screen [default: the smallest that holds the scene]
    #[arg(long, value_name = "WxH", help_heading = "State")]
    size: Option<String>,
    /// Draw only these pixels; the ends are exclusive
    #[arg(long, value_name = "X0,Y0,X1,Y1", allow_hyphen_values = true, help_heading = "State")]
    scissor: Option<String>,
    /// Samples per pixel: 1, 2, 4, 8 or 16
    #[arg(long, value_name = "N", help_heading = "State")]
    samples: Option<String>,
    /// Enable only these samples, as in 0x5
    #[arg(long, value_name = "MASK", help_heading = "State")]
    sample_mask: Option<String>,
    /// The faces that are not drawn
    #[arg(long, value_name = "FACES", value_parser = keyword::<Cull>(), help_heading = "State")]
    cull: Option<Cull>,
    /// The winding of front faces on the screen
    #[arg(long, value_name = "WINDING", value_parser = keyword::<Winding>(), help_heading = "State")]
    front: Option<Winding>,
    /// The comparison that a sample's depth must pass
    #[arg(long, value_name = "TEST", value_parser = keyword::<DepthTest>(), help_heading = "State")]
    depth_test: Option<DepthTest>,
    /// Whether samples that pass store their depth
    #[arg(long, value_name = "BOOL", help_heading = "State")]
    depth_write: Option<bool>,
    /// The value that the depth buffer starts with
    #[arg(long, value_name = "Z", allow_hyphen_values = true, help_heading = "State")]
    depth_clear: Option<String>,
    /// Added to depth, in units of its last place
    #[arg(long, value_name = "N", allow_hyphen_values = true, help_heading = "State")]
    depth_bias: Option<String>,
    /// Times depth's steeper slope, added to depth
    #[arg(long, value_name = "FACTOR", allow_hyphen_values = true, help_heading = "State")]
    depth_slope_bias: Option<String>,
    /// Where clip space lands, in pixels [default: the whole screen]
    #[arg(long, value_name = "X,Y,W,H", allow_hyphen_values = true, help_heading = "State")]
    viewport: Option<String>,
    /// The depths that the near and far planes land on [default: 0,1]
    #[arg(long, value_name = "NEAR,FAR", allow_hyphen_values = true, help_heading = "State")]
    depth_range: Option<String>,
    /// What is inside a polygon that crosses itself
    #[arg(long, value_name = "RULE", value_parser = keyword::<FillRule>(), help_heading = "State")]
    fill_rule: Option<FillRule>,
}

impl ModelArgs {
    /// The state that flags give.
    pub fn state(&self) -> Result<StateChange> {
        let flags = [
            ("size", self.size.clone()),
            ("scissor", self.scissor.clone()),
            ("samples", self.samples.clone()),
            ("sample_mask", self.sample_mask.clone()),
            ("cull", self.cull.map(|cull| cull.to_string())),
            ("front", self.front.map(|front| front.to_string())),
            ("depth_test", self.depth_test.map(|test| test.to_string())),
            ("depth_write", self.depth_write.map(|write| write.to_string())),
            ("depth_clear", self.depth_clear.clone()),
            ("depth_bias", self.depth_bias.clone()),
            ("depth_slope_bias", self.depth_slope_bias.clone()),
            ("viewport", self.viewport.clone()),
            ("depth_range", self.depth_range.clone()),
            ("fill_rule", self.fill_rule.map(|rule| rule.to_string())),
        ];
        let mut state = StateChange::default();
        for (key, value) in flags {
            value.map_or(Ok(()), |value| state.set(key, &value))?;
        }
        Ok(state)
    }

    /// The profile, validated, with the state of the flags in its own.
    pub fn profile(&self) -> Result<Profile> {
        let mut profile = self.profile.as_ref().map_or_else(|| Ok(Profile::default()), Profile::load)?;
        for pair in &self.set {
            let (key, value) = pair.split_once('=').ok_or_else(|| {
                Error::new(format!("--set {} has no value", quoted(pair)), "write --set KEY=VALUE")
            })?;
            profile.set(key, value).map_err(|error| error.about("--set"))?;
        }
        self.state()?.apply(&mut profile.state);
        profile.validate().map_err(|error| match &self.profile {
            Some(path) if path.is_file() => error.in_file(path.display()),
            _ => error,
        })?;
        Ok(profile)
    }

    /// The flags that give the same profile and state again, for a command that the user can paste.
    pub fn words(&self) -> Result<Vec<String>> {
        let mut words = Vec::new();
        words.extend(self.profile.iter().flat_map(|path| ["-p".into(), path.display().to_string()]));
        words.extend(self.set.iter().flat_map(|pair| ["--set".into(), pair.clone()]));
        words.extend(
            self.state()?
                .pairs()
                .flat_map(|(key, value)| [format!("--{}", key.replace('_', "-")), value.into()]),
        );
        Ok(words)
    }
}

/// A scene, how to read it, and the hardware to draw it on.
#[derive(clap::Args, Debug, Clone)]
pub(super) struct SceneArgs {
    /// A triangle table, a JSON scene or an OBJ model, or `-` for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub scene: PathBuf,
    /// Positions are integers with N fraction bits, as on a design's ports
    #[arg(long, value_name = "N", help_heading = "Scene")]
    pub raw: Option<u8>,
    /// These values are codes of their formats: z, inv_w, attributes by name, or `all`
    #[arg(long, value_name = "NAMES", value_delimiter = ',', help_heading = "Scene")]
    raw_columns: Vec<String>,
    /// The radix of raw values that have no 0x or 'h
    #[arg(long, value_name = "RADIX", value_parser = keyword::<Radix>(), help_heading = "Scene")]
    raw_radix: Option<Radix>,

    #[command(flatten)]
    pub model: ModelArgs,
    #[command(flatten)]
    camera: CameraArgs,
}

/// The camera that looks at an OBJ model. What is not given is chosen so as to frame the model.
#[derive(clap::Args, Debug, Clone)]
struct CameraArgs {
    /// Frame an OBJ model from this direction [default: 2,1,4]
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, help_heading = "Camera")]
    view: Option<String>,
    /// Look from this point instead
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, help_heading = "Camera")]
    eye: Option<String>,
    /// Look at this point [default: the middle of the model]
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, help_heading = "Camera")]
    target: Option<String>,
    /// The direction that is up in the picture [default: 0,1,0]
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, help_heading = "Camera")]
    up: Option<String>,
    /// The angle from the bottom of the picture to its top [default: 30]
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true, help_heading = "Camera")]
    fov: Option<String>,
    /// The distance from the eye to the near plane [default: just before the model]
    #[arg(long, value_name = "DISTANCE", allow_hyphen_values = true, help_heading = "Camera")]
    near: Option<String>,
    /// The distance from the eye to the far plane [default: just beyond the model]
    #[arg(long, value_name = "DISTANCE", allow_hyphen_values = true, help_heading = "Camera")]
    far: Option<String>,
}

impl CameraArgs {
    /// The name and value of each flag that is given.
    fn given(&self) -> impl Iterator<Item = (&str, &str)> {
        let Self { view, eye, target, up, fov, near, far } = self;
        let names = ["view", "eye", "target", "up", "fov", "near", "far"].into_iter();
        names
            .zip([view, eye, target, up, fov, near, far])
            .filter_map(|(name, value)| Some((name, value.as_deref()?)))
    }
}

impl SceneArgs {
    pub fn open(&self) -> Result<Scene> {
        let options =
            ReadOptions::default().raw_columns(&self.raw_columns).raw_hex(self.raw_radix == Some(Radix::Hex));
        let options =
            self.camera.given().try_fold(options, |options, (key, value)| options.camera(key, value))?;
        let scene = Scene::open(&self.scene, &self.raw.into_iter().fold(options, ReadOptions::raw))?;
        scene.source.geometry().iter().flat_map(|geometry| &geometry.notes).for_each(note);
        Ok(scene)
    }

    /// A pipeline that reads the scene as it draws.
    pub fn pipeline(&self) -> Result<Pipeline> {
        let profile = self.model.profile()?;
        self.bind(&profile, self.open()?)
    }

    /// Binds a scene to a profile and the flags' state, and says what it had to assume.
    pub fn bind(&self, profile: &Profile, scene: Scene) -> Result<Pipeline> {
        let pipeline = Pipeline::with_state(profile, scene, &self.model.state()?)?;
        if let Some(size) = pipeline.fitted {
            let fills_any = pipeline.is_projected(0) && size == Pipeline::USUAL_SIZE;
            let why = if fills_any { "" } else { ", the smallest screen that holds the scene" };
            note(format_args!("no --size given: using {size}{why}"));
        }
        let format = profile.position.format;
        if let Some(fraction) = self.raw.filter(|_| self.raw_radix == Some(Radix::Hex) && format.is_signed())
        {
            let bits = format.integer() + u32::from(fraction);
            note(format_args!(
                "hex positions are read as {bits}-bit two's complement, for position.format {format}"
            ));
        }
        let channels = &pipeline.rasterizers[0].channels;
        for name in profile.attributes.keys().filter(|&name| channels.iter().all(|c| &c.name != name)) {
            note(format_args!("the profile sets attributes.{name}, but the scene has no attribute `{name}`"));
        }
        Ok(pipeline)
    }

    /// The arguments that give the same scene and hardware again, for a command that the user can paste.
    pub fn words(&self) -> Result<Vec<String>> {
        let mut words = vec![self.scene.display().to_string()];
        let flags = [
            ("--raw", self.raw.map(|bits| bits.to_string())),
            ("--raw-columns", (!self.raw_columns.is_empty()).then(|| self.raw_columns.join(","))),
            ("--raw-radix", self.raw_radix.map(|radix| radix.to_string())),
        ];
        words.extend(flags.into_iter().filter_map(|(flag, value)| Some([flag.into(), value?])).flatten());
        words.extend(self.camera.given().flat_map(|(name, value)| [format!("--{name}"), value.into()]));
        words.extend(self.model.words()?);
        Ok(words)
    }
}

/// The shape of the rows of a trace or a log.
#[derive(clap::Args, Debug, Clone)]
pub(super) struct RowArgs {
    /// What a row stands for [default: pixel, or triangle if all columns are a triangle's]
    #[arg(long, value_parser = keyword::<Unit>(), help_heading = "Rows")]
    unit: Option<Unit>,
    /// The columns of a row, such as tri,x,y,mask,z,e0,edge0.a [default: tri,x,y,mask, z and the attributes]
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', help_heading = "Rows")]
    columns: Option<Vec<String>>,
    /// Rows hold only the samples that pass the depth test
    #[arg(long, help_heading = "Rows")]
    after_depth: bool,
}

impl RowArgs {
    pub fn options(&self) -> TraceOptions {
        let options =
            TraceOptions { unit: self.unit, ..TraceOptions::default() }.after_depth(self.after_depth);
        self.columns.iter().fold(options, TraceOptions::columns)
    }
}
