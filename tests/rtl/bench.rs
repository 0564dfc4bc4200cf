//! A kit with an example core connected, as a user would have it.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const PROGRAM: &str = env!("CARGO_BIN_EXE_rastergold");

/// The state that `raster_core` has ports for.
const STATE: &str = "state.width,state.height,state.scissor,state.samples,state.cull,state.front";

/// The parameters of `raster_core`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Core {
    Default,
    Small,
}

impl Core {
    /// Of the positions on its ports.
    pub fn fraction_bits(self) -> u32 {
        if self == Self::Small { 6 } else { 10 }
    }

    pub fn profile(self) -> String {
        format!("{ROOT}/tests/rtl/core/{}.toml", if self == Self::Small { "core_small" } else { "core" })
    }
}

/// How a command ended, and all that it printed.
#[derive(Debug)]
pub struct Run {
    pub passed: bool,
    pub text: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        Self { passed: output.status.success(), text }
    }

    #[track_caller]
    pub fn passes(&self, words: &[&str]) -> &Self {
        assert!(self.passed, "it failed:\n{}", self.text);
        self.says(words)
    }

    #[track_caller]
    pub fn fails(&self, words: &[&str]) -> &Self {
        assert!(!self.passed, "it passed:\n{}", self.text);
        self.says(words)
    }

    #[track_caller]
    fn says(&self, words: &[&str]) -> &Self {
        for word in words {
            assert!(self.text.contains(word), "`{word}` is not in:\n{}", self.text);
        }
        self
    }
}

/// The C library, which cargo builds beside the test.
pub fn library(extension: &str) -> PathBuf {
    env::current_exe().unwrap().with_file_name(format!("librastergold.{extension}"))
}

/// The files of a folder below `tests/rtl` with this extension.
pub fn sources(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(format!("{ROOT}/tests/rtl/{folder}")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|found| found == extension)).collect()
}

/// A kit in a folder of its own under `target/`, which is left there to be looked at.
pub struct Bench {
    pub folder: PathBuf,
}

impl Bench {
    /// A new kit, as `rastergold kit` leaves it.
    pub fn new(name: &str, arguments: &[&str]) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("rtl").join(name);
        if folder.exists() {
            fs::remove_dir_all(&folder).unwrap();
        }
        Run::of(Command::new(PROGRAM).arg("kit").arg(&folder).args(arguments)).passes(&[]);
        Self { folder }
    }

    /// With a copy of `raster_core` in `core/`, for scenes with depth and the attribute `a`.
    pub fn raster(name: &str, core: Core) -> Self {
        Self::raster_with(name, core, true, Some("a"))
    }

    /// As [`Bench::raster`], for whatever values a scene has: it checks depth, and the first attribute if
    /// that is linear in every draw. The core has 1 or 4 samples, and a draw that names no number gets 4.
    pub fn raster_for(name: &str, core: Core, scene: &Path) -> Self {
        let mut export = Command::new(PROGRAM);
        let export =
            Run::of(export.arg("export").arg(scene).args(["--format", "hex", "-p", &core.profile()]));
        let fields = export.passes(&[]).text.lines().filter_map(|line| line.strip_prefix("// field "));
        let values: Vec<&str> =
            fields.filter_map(|line| line.split(' ').nth(1)?.strip_prefix("v0.")).collect();
        let is_linear = |name: &str| {
            ["flat", "perspective"].iter().all(|mode| !export.text.contains(&format!(" {name}.mode={mode}")))
        };
        let attribute =
            values.iter().find(|name| !["x", "y", "z", "inv_w"].contains(name) && is_linear(name));
        Self::raster_with(name, core, values.contains(&"z"), attribute.copied())
    }

    fn raster_with(name: &str, core: Core, depth: bool, attribute: Option<&str>) -> Self {
        let given = [("z", depth.then_some("z")), ("a", attribute)];
        let values: Vec<&str> = given.iter().filter_map(|(_, name)| *name).collect();
        let mut arguments = format!("--unit quad --samples 4 --fraction-bits {}", core.fraction_bits());
        arguments += &format!(" --fields tri,v0,v1,v2,{STATE}");
        arguments.extend(values.iter().map(|name| format!(" --values {name}")));
        let profile = core.profile();
        let bench = Self::new(name, &arguments.split(' ').chain(["-p", &profile]).collect::<Vec<_>>());

        let mut connection = connection("raster_core.sv");
        for (port, name) in given {
            for signal in ["in_v0", "in_v1", "in_v2", "out"] {
                let unused = if signal == "out" { "" } else { "'0" };
                let wired = name.map_or(unused.into(), |name| format!("{signal}_{name}"));
                connection = connection.replace(&format!("({signal}_{port})"), &format!("({wired})"));
            }
        }
        let define = if core == Core::Small { "`define SMALL\n" } else { "" };
        bench.connect("tb.sv", &format!("{define}{connection}"));
        bench.add_core(&sources("core", "sv"), "core/*.sv");
        bench
    }

    /// With a copy of the VHDL core in `core/`.
    pub fn coverage(name: &str) -> Self {
        let profile = format!("{ROOT}/tests/rtl/vhdl_core/coverage_core.toml");
        let bench = Self::new(name, &["-p", &profile, "--columns", "tri,x,y"]);
        bench.connect("tb.vhd", &connection("coverage_core.vhd"));
        bench.add_core(&sources("vhdl_core", "vhd"), "core/*.vhd");
        bench
    }

    /// Puts `text` in the place of the line that asks for a core.
    pub fn connect(&self, top: &str, text: &str) {
        let old = self.read(top);
        let marker = old.lines().find(|line| line.contains("no core is connected")).unwrap();
        self.write(top, &old.replace(marker, text));
    }

    fn add_core(&self, files: &[PathBuf], pattern: &str) {
        fs::create_dir(self.folder.join("core")).unwrap();
        for file in files {
            fs::copy(file, self.folder.join("core").join(file.file_name().unwrap())).unwrap();
        }
        self.replace("Makefile", "SOURCES =", &format!("SOURCES = {pattern}"));
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.folder.join(name)).unwrap()
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.folder.join(name), text).unwrap();
    }

    /// Changes the one place in a file that has `old`.
    #[track_caller]
    pub fn replace(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert_eq!(text.matches(old).count(), 1, "`{old}` in {name}");
        self.write(name, &text.replace(old, new));
    }

    /// Runs `make` with one change to a file, and undoes the change.
    #[track_caller]
    pub fn make_changed(&self, [name, old, new]: [&str; 3], settings: &[&str]) -> Run {
        let clean = self.read(name);
        self.replace(name, old, new);
        let run = self.make(settings);
        self.write(name, &clean);
        run
    }

    /// Runs `make` with settings such as `SIM=verilator` and `SCENE=/path/scene.json`.
    pub fn make(&self, settings: &[&str]) -> Run {
        let python = env::var("PYTHON").unwrap_or(format!("{ROOT}/target/venv/bin/python"));
        let mut make = self.command("make");
        make.env("RASTERGOLD", PROGRAM).env("PYTHON", python).env("LIBRARY", library("a"));
        if Command::new("ccache").arg("--version").output().is_ok() {
            // Most of each Verilator build is its own run-time library.
            make.env("OBJCACHE", "ccache")
                .env("CCACHE_DIR", format!("{}/ccache", env!("CARGO_TARGET_TMPDIR")));
        }
        Run::of(make.env_remove("MAKEFLAGS").args(settings))
    }

    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.folder);
        command
    }
}

pub fn connection(name: &str) -> String {
    fs::read_to_string(format!("{ROOT}/tests/rtl/connect/{name}")).unwrap()
}

/// Runs any scene through `raster_core` under Verilator, in the folder `name`, and checks the log.
/// For more scenes, or for changes to the core, keep a [`Bench::raster_for`]: it compiles only what changes.
pub fn verilate(name: &str, core: Core, scene: &Path, settings: &[&str]) -> Run {
    let named = format!("SCENE={}", std::path::absolute(scene).unwrap().display());
    Bench::raster_for(name, core, scene).make(&[&["SIM=verilator", "ORDERED=1", &named], settings].concat())
}
