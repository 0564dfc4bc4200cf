//! Compiles GLSL with `glslangValidator`.

use std::{fs, io, process::Command};

use super::Result;

/// The SPIR-V of a shader. `stage` is `vert` or `frag`.
pub fn compile(stage: &str, source: &str) -> Result<Vec<u32>> {
    let in_folder = |error: io::Error| format!("cannot compile a shader in a temporary folder: {error}");
    let folder = tempfile::tempdir().map_err(in_folder)?;
    let (input, output) = (folder.path().join(format!("shader.{stage}")), folder.path().join("shader.spv"));
    fs::write(&input, source).map_err(in_folder)?;
    let run = Command::new("glslangValidator").arg("-V").arg(&input).arg("-o").arg(&output).output();
    let run = run.map_err(|error| format!("cannot run glslangValidator ({error}): install glslang-tools"))?;
    if !run.status.success() {
        let said = [run.stdout, run.stderr].concat();
        return Err(format!("glslangValidator refused a shader:\n{}", String::from_utf8_lossy(&said)));
    }
    fs::File::open(&output).and_then(|mut file| ash::util::read_spv(&mut file)).map_err(in_folder)
}
