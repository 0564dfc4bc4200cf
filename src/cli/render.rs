//! `rastergold render`.

use std::{
    io::{self, IsTerminal},
    path::{Path, PathBuf},
};

use clap::ValueHint;

use super::{
    Outcome,
    args::{SceneArgs, keyword},
    engine_args::EngineArgs,
    note, output, progress,
};
use crate::{
    Error, Pipeline, Result, input,
    profile::{DepthTest, Rect, Setting},
    view::{FrameBuffer, Painter, PictureFormat, Rows, ScannedRows, Show, Window, Zoom, write_picture},
};

const EXAMPLES: &str = "\
Examples:
  rastergold render scene.txt
  rastergold render scene.txt --samples 4 --depth-test less -o scene.png
  rastergold render model.obj --size 800x600 --view 1,1,-2 -o model.png
  rastergold render scene.txt --show hits -o hits.ppm
  rastergold render scene.txt --region 96,40,112,52 --zoom 40 -o corner.png";

/// Text art wider than this many pixels wraps on most terminals.
const WIDE_TEXT: i32 = 100;
/// A picture of more samples takes minutes, and is more often a mistake than not.
const MAX_SAMPLES_UNASKED: usize = 1 << 30;

/// Draw a scene as a PNG, a PPM or text art
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Write to this file, whole or not at all
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// How to write it [default: by the extension of -o, else text]
    #[arg(long, value_parser = keyword::<PictureFormat>())]
    format: Option<PictureFormat>,
    /// color, shaded, depth, triangle, hits, coverage, or an attribute's name [default: shaded for a model without
    /// colours, else color if the scene has r,g,b or nx,ny,nz, else depth if it is tested, else triangle]
    #[arg(long, value_name = "WHAT")]
    show: Option<String>,
    /// Show only these pixels; the ends are exclusive
    #[arg(long, value_name = "X0,Y0,X1,Y1", allow_hyphen_values = true)]
    region: Option<String>,
    /// Make each pixel N wide; from 8 on, mark the grid, the true edges, the samples and the ties
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    zoom: Option<u16>,
    /// Draw a row at a time, holding the triangles and not the picture [default: only if the picture is large]
    #[arg(long)]
    scanline: bool,

    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let path = self.output.as_deref().filter(|&path| !input::is_standard_input(path));
        output::protect(&self.scene.scene, path)?;
        let format = self.format(path)?;
        let region = self.region.as_deref().map(Rect::parse).transpose().map_err(|e| e.about("--region"))?;
        let pipeline = self.scene.pipeline()?;
        let show = Show::new(&pipeline, self.show.as_deref())?;
        let window = Window::new(&pipeline, region)?;
        if window.samples() > MAX_SAMPLES_UNASKED && !self.scanline {
            return Err(Error::new(
                format!(
                    "a picture of {} pixels has over {MAX_SAMPLES_UNASKED} samples",
                    window.region.size()
                ),
                "draw a part of it with --region X0,Y0,X1,Y1, use a smaller --size, or ask for all with --scanline",
            ));
        }
        let mut zoom = self.zoom.map(|factor| Zoom::new(&pipeline, window, factor)).transpose()?;

        let rasterizer = &pipeline.rasterizers[0];
        let prints = path.is_none() && format == PictureFormat::Text;
        let (overlap, painter) = progress::through_scene(&pipeline, prints, || -> Result<_> {
            let engine = self.engine.engine();
            let rows = engine.with_prepared(&pipeline, |prepared| -> Result<Box<dyn Rows>> {
                let setups = prepared.map(|pair| pair.map(|pair| pair.1)).inspect(|setup| {
                    if let (Some(zoom), Ok(setup)) = (&mut zoom, setup) {
                        zoom.add(setup);
                    }
                });
                Ok(if self.scanline || window.samples() > FrameBuffer::MAX_SAMPLES {
                    Box::new(ScannedRows::new(window, setups)?)
                } else {
                    Box::new(FrameBuffer::draw(engine, window, setups)?)
                })
            })?;
            let painter = Painter::new(show, &pipeline, &*rows)?;
            output::write_to(path, |out| match &zoom {
                Some(zoom) => zoom.write(format, &painter, &*rows, out),
                None => write_picture(format, &painter, &*rows, out),
            })?;
            Ok((rows.has_overlap(), painter))
        })?;

        painter.scale(rasterizer).into_iter().for_each(note);
        if overlap && ignores_depth(&pipeline) && !matches!(show, Show::Hits | Show::Coverage) {
            note(
                "the depth test is off, so later triangles hide earlier ones; --depth-test less turns it on",
            );
        }
        if prints && window.region.size().width > WIDE_TEXT && io::stdout().is_terminal() {
            note("this is wide for a terminal: try -o picture.png, or --region X0,Y0,X1,Y1");
        }
        Ok(Outcome::Fine)
    }

    fn format(&self, path: Option<&Path>) -> Result<PictureFormat> {
        let name = path.map(Path::to_string_lossy).unwrap_or_default();
        let format = match (self.format, input::extension(&name).as_str()) {
            (Some(format), _) => format,
            (None, "png") => PictureFormat::Png,
            (None, "ppm" | "pnm") => PictureFormat::Ppm,
            (None, "txt" | "text" | "") => PictureFormat::Text,
            (None, _) => {
                let remedy = "end it in .png, .ppm or .txt, or give --format";
                return Err(Error::new("the name tells no format that render writes", remedy).in_file(name));
            }
        };
        match format {
            PictureFormat::Text if self.zoom.is_some() => {
                Err(Error::new("text art cannot be zoomed", "write an image, as with -o zoom.png"))
            }
            PictureFormat::Png | PictureFormat::Ppm if path.is_none() && io::stdout().is_terminal() => {
                Err(Error::new(
                    format!("a {format} file is binary, and standard output is a terminal"),
                    format!("write it with -o picture.{format}, or pipe it to a viewer"),
                ))
            }
            _ => Ok(format),
        }
    }
}

fn ignores_depth(pipeline: &Pipeline) -> bool {
    pipeline.scene.layout.depth && pipeline.rasterizers.iter().all(|r| r.state.depth_test == DepthTest::Off)
}
