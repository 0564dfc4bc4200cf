//! `rastergold explain`.

use super::{Outcome, args::SceneArgs, note, output, progress};
use crate::{
    Error, Pipeline, Result,
    error::quoted,
    profile::{Pixel, Size, integers},
    verify::explain,
};

const EXAMPLES: &str = "\
Examples:
  rastergold explain scene.txt --tri 0 --pixel 2,0
  rastergold explain scene.txt --tri 7 -p fpga
  rastergold explain scene.txt --tri 7 --pixel 40,12 --samples 4 --set interpolation.mode=plane";

/// Show every intermediate value of one triangle at one pixel, and the rule that decided
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The triangle's number, counted from 0
    #[arg(long, value_name = "N")]
    tri: u64,
    /// The pixel [default: none, for snapping and setup only]
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true)]
    pixel: Option<String>,

    #[command(flatten)]
    scene: SceneArgs,
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let pixel = self.pixel.as_deref().map(pixel).transpose()?;
        let pipeline = self.pipeline()?;
        output::print(progress::through_scene(&pipeline, false, || explain(&pipeline, self.tri, pixel))?)?;
        Ok(Outcome::Fine)
    }

    /// A triangle that stops the screen from being fitted may be the very one to explain.
    fn pipeline(&self) -> Result<Pipeline> {
        let (mut profile, scene) = (self.scene.model.profile()?, self.scene.open()?);
        self.scene.bind(&profile, scene.clone()).or_else(|error| {
            if profile.state.size.is_some() || !scene.source.is_repeatable() {
                return Err(error);
            }
            profile.state.size = Some(Size::LARGEST);
            let pipeline = self.scene.bind(&profile, scene)?;
            note(format_args!("no --size given, and the scene cannot be measured: using {}", Size::LARGEST));
            Ok(pipeline)
        })
    }
}

fn pixel(text: &str) -> Result<Pixel> {
    let near = -Size::MAX_SIDE..=Size::MAX_SIDE;
    match integers(text) {
        Some([x, y]) if near.contains(&x) && near.contains(&y) => Ok(Pixel { x, y }),
        _ => Err(Error::new(
            format!("--pixel {} is not a pixel", quoted(text)),
            format!("write X,Y in whole numbers from {} to {}, as in --pixel 2,0", near.start(), near.end()),
        )),
    }
}

/// The command that explains a pixel, ready to paste into a POSIX shell.
pub(super) fn command(scene: &SceneArgs, triangle: u64, Pixel { x, y }: Pixel) -> Result<String> {
    let words = output::shell_words(&scene.words()?);
    Ok(format!("rastergold explain {words} --tri {triangle} --pixel {x},{y}"))
}
