//! `rastergold accuracy`.

use serde_json::{Value as Json, json};

use super::{Outcome, args::SceneArgs, explain, note, output, progress};
use crate::{
    Result,
    profile::Mode,
    verify::{Accuracy, Distances, Worst},
};

const EXAMPLES: &str = "\
Examples:
  rastergold accuracy scene.txt -p core.toml
  rastergold accuracy scene.txt --set interpolation.mode=plane --set plane.gradient_format=s16.12 --json";

/// The version of the JSON report.
const VERSION: u32 = 1;

/// Measure how far a profile's depth and attributes lie from exact interpolation
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Print the report as one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    scene: SceneArgs,
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let pipeline = self.scene.pipeline()?;
        let mode = pipeline.profile.interpolation.mode;
        let accuracy = progress::through_scene(&pipeline, false, || Accuracy::measure(&pipeline))?;
        output::print(if self.json { self.object(mode, &accuracy)? } else { self.table(mode, &accuracy)? })?;
        if mode == Mode::Exact {
            note("this compares exact mode with itself; set interpolation.mode to plane or barycentric");
        }
        Ok(Outcome::Fine)
    }

    fn table(&self, mode: Mode, accuracy: &Accuracy) -> Result<String> {
        let header = ["value", "format", "largest", "mean", "compared", "differing", "flagged", "worst at"];
        let mut rows = vec![header.map(String::from).to_vec()];
        let mut commands = Vec::new();
        for value in &accuracy.values {
            let mut row = vec![value.name.clone(), value.format.to_string(), value.largest().to_string()];
            row.push(format!("{:.3}", value.mean()));
            row.extend([value.compared, value.differing, value.flagged].map(|count| count.to_string()));
            if let Some(Worst { triangle, pixel, sample, code, exact }) = value.worst {
                let sample = sample.map(|sample| format!(", sample {sample}")).unwrap_or_default();
                row.push(format!(
                    "tri {triangle}, pixel {},{}{sample}: {code} for {exact}",
                    pixel.x, pixel.y
                ));
                commands
                    .push(vec![format!("  {}", value.name), explain::command(&self.scene, triangle, pixel)?]);
            }
            rows.push(row);
        }
        let mut text = format!("Distance of {mode} mode from exact, in units of the last place:\n\n");
        text += &output::aligned(&rows);
        if accuracy.overflowed > 0 {
            let Accuracy { overflowed, triangles, .. } = accuracy;
            text += &format!(
                "\nIn {overflowed} of {triangles} triangles a vertex value, product, start value or gradient overflowed.\n"
            );
        }
        if !commands.is_empty() {
            text += &format!("\nTo see each step of the worst:\n{}", output::aligned(&commands));
        }
        Ok(text)
    }

    fn object(&self, mode: Mode, accuracy: &Accuracy) -> Result<String> {
        let values = accuracy.values.iter().map(|value| self.member(value));
        let report = json!({
            "format": "rastergold-accuracy",
            "version": VERSION,
            "mode": mode.to_string(),
            "triangles": accuracy.triangles,
            "overflowed_triangles": accuracy.overflowed,
            "values": values.collect::<Result<Vec<_>>>()?,
        });
        Ok(format!("{report}\n"))
    }

    fn member(&self, value: &Distances) -> Result<Json> {
        // Many readers of JSON lose what passes 53 bits.
        let code = |n: i128| if value.format.bits() > 53 { json!(n.to_string()) } else { json!(n as i64) };
        let worst = |at: Worst| -> Result<Json> {
            Ok(json!({
                "tri": at.triangle,
                "x": at.pixel.x,
                "y": at.pixel.y,
                "sample": at.sample,
                "code": code(at.code),
                "exact": code(at.exact),
                "explain": explain::command(&self.scene, at.triangle, at.pixel)?,
            }))
        };
        Ok(json!({
            "name": value.name,
            "format": value.format.to_string(),
            "largest": code(value.largest() as i128),
            "mean": value.mean(),
            "compared": value.compared,
            "differing": value.differing,
            "flagged": value.flagged,
            "worst": value.worst.map(worst).transpose()?,
        }))
    }
}
