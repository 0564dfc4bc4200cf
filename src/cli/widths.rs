//! `rastergold widths`.

use serde_json::json;

use super::{Outcome, args::ModelArgs, output};
use crate::{Result, Signal, profile::widths_within};

const EXAMPLES: &str = "\
Examples:
  rastergold widths
  rastergold widths --set position.format=s12.2 --samples 4
  rastergold widths --set interpolation.mode=plane --set plane.gradient_format=s8.28 --extent 64";

/// Derive each signal's least width, with a triangle that needs it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Bound the error of planes for triangles up to this many pixels across [default: any]
    #[arg(long, value_name = "PIXELS")]
    extent: Option<u32>,

    #[command(flatten)]
    model: ModelArgs,
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let signals = widths_within(&self.model.profile()?, self.extent)?;
        output::print(if self.json {
            format!("{:#}\n", json!({"format": "rastergold-widths", "version": 1, "signals": signals}))
        } else {
            report(&signals)
        })?;
        Ok(Outcome::Fine)
    }
}

fn report(signals: &[Signal]) -> String {
    let mut widths =
        vec![["signal", "bits", "sign", "fraction", "declared", "holds"].map(String::from).to_vec()];
    let (mut witnesses, mut bounds) = (Vec::new(), Vec::new());
    for signal in signals {
        widths.push(vec![
            signal.name.clone(),
            signal.bits.to_string(),
            if signal.signed { "signed" } else { "unsigned" }.into(),
            signal.fraction_bits.to_string(),
            match signal.declared {
                Some(bits) if bits < signal.bits => format!("{bits}, can overflow"),
                Some(bits) => bits.to_string(),
                None => "-".into(),
            },
            signal.about.clone(),
        ]);
        if let Some(witness) = &signal.witness {
            witnesses.push(vec![
                signal.name.clone(),
                witness.size.clone(),
                witness.vertices.concat().join(" "),
            ]);
        }
        bounds.extend(signal.error_bound.map(|codes| vec![signal.name.clone(), codes.to_string()]));
    }
    let sections = [
        ("Triangles that overflow one bit fewer (screen, then x0 y0 x1 y1 x2 y2):", witnesses),
        ("Greatest distance of a linear value from exact, in units of its last place (WIDTH-3):", bounds),
    ];
    let sections = sections.iter().filter(|(_, rows)| !rows.is_empty());
    sections.fold(output::aligned(&widths), |text, (title, rows)| {
        format!("{text}\n{title}\n{}", output::aligned(rows))
    })
}
