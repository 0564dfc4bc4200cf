//! The C interface, from C and C++, with the header that a kit holds.

use crate::bench::{Bench, ROOT, Run, library};

#[test]
#[ignore = "needs a C and a C++ compiler"]
fn a_program_links_with_either_library() {
    let bench = Bench::new("c", &[]);
    let shared = library(std::env::consts::DLL_EXTENSION);
    for (compiler, language, library) in
        [("cc", ["-std=c99", "-xc"], library("a")), ("c++", ["-std=c++11", "-xc++"], shared)]
    {
        let mut compile = bench.command(compiler);
        compile
            .args(["-Wall", "-Wextra", "-pedantic", "-Werror", "-Igenerated", "-o", "interface"])
            .args(language);
        compile.arg(format!("{ROOT}/tests/c/interface.c")).arg("-xnone").arg(library);
        Run::of(compile.args(["-lpthread", "-ldl", "-lm"])).passes(&[]);
        Run::of(&mut bench.command(bench.folder.join("interface"))).passes(&["every check holds"]);
    }
}
