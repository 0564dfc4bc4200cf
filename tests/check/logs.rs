//! Logs as simulators write them.

use std::io::Write;

use crate::*;

#[test]
fn every_spelling_of_a_correct_log_passes_and_the_same_with_one_wrong_value_fails() {
    type Line = fn(i64, i64, i64, i64) -> String;
    let spellings: [(&str, &str, Line); 17] = [
        ("", "", |t, x, y, a| format!("{t:10} {x:5} {y:5} 1 {Z:8} {a:11}")),
        ("", "", |t, x, y, a| format!("{t}\t{x}\t{y}\t1\t{Z}\t{a}  // why")),
        ("--radix hex", "", |t, x, y, a| format!("{t:08x} {x:04x} {y:04x} 1 {Z:06x} {:08x}", a as i32)),
        ("--radix hex", "", |t, x, y, a| format!("{t:x} {x:x} {y:x} 1 {Z:X} {a:016X}")),
        ("--radix hex", "", |t, x, y, a| format!("{t:x} {x:x} {y:x} 1 {Z:x} {:05x}", a & 0x3_ffff)),
        ("--radix hex", "", |t, x, y, a| format!("{t:x} {x:x} {y:x} 1 {Z:x} {:x}", a & 0x3_ffff_ffff)),
        ("--radix bin", "", |t, x, y, a| format!("{t:04b} {x:08b} {y:08b} 1 {Z:b} {:b}", a as i32)),
        ("--radix z=hex", "", |t, x, y, a| format!("{t} {x:016b} {y} 1 {Z:x} {:b}", a as i32)),
        ("", "", |t, x, y, a| format!("0x{t:x} 0b{x:b} +{y} 0X1 0x80_0000 0x{:x}", a as i32)),
        ("", "", |t, x, y, a| format!("'d{t} 8'h{x:02x} 4'b{y:04b} 1'b1 24'o{Z:o} 20'sh{:x}", a & 0xf_ffff)),
        ("", "", |t, x, y, a| format!("a={a} tri= {t}, Y = {y} x={x:4} mask=1 z={Z}")),
        ("", "", |t, x, y, a| format!("'{{tri:{t}, x:{x}, y:{y}, z:{Z}, a:{a}}}")),
        ("", "", |t, x, y, a| format!(r#"{{"tri": {t}, "x": {x}, "y": {y}, "z": "{Z}", "a": [{a}]}}"#)),
        ("", "\"Y\";\"X\";\"tri\";\"a\"\n", |t, x, y, a| format!("{y};{x};{t};{a}")),
        ("--ignore time", "time,tri,x,y,a\n", |t, x, y, a| format!("12.5ns,{t},{x},{y},{a}")),
        ("--columns _,tri,x,y,a", "VCD info: dumpfile opened\n", |t, x, y, a| {
            format!("100: {t} ({x},{y}) {a}")
        }),
        ("--columns tri,x,y,a", "id,px,py,a\n", |t, x, y, a| format!("{t},{x},{y},{a}")),
    ];
    let bench = Bench::new(SQUARE);
    for (options, heading, line) in spellings {
        let log =
            |wrong| heading.to_owned() + &log_of(|t, x, y| line(t, x, y, A - i64::from((x, y) == wrong)));
        assert_eq!(bench.json(log((9, 9)), options, 0)["rows"], 16);
        let report = bench.check(log((2, 1)), options, 1);
        assert_says(&report, &["FAIL: 1 wrong value", "a is -65537, expected -65536: 1 last place too low"]);
    }
}

#[test]
fn unpadded_hex_is_not_taken_for_a_negative_number() {
    let bench = Bench::new(SQUARE);
    let log =
        log_of(|t, x, y| format!("{t} {x} {y} {}", if (x, y) == (2, 1) { "30000" } else { "ffff0000" }));
    assert_says(&bench.check(log, "--columns tri,x,y,a --radix hex", 1), &["a is 196608"]);
    let flipped = log_of(|t, x, y| format!("{t} {x} {y} 10000"));
    assert_eq!(counts(&bench.json(flipped, "--columns tri,x,y,a --radix hex", 1)), [0, 0, 0, 16, 2]);
}

#[test]
fn a_prefix_picks_lines_out_of_chatter() {
    let bench = Bench::new(SQUARE);
    let chatter =
        |line: &str| format!("# Loading work.tb\n# 100 ns: reset\n# PIXEL_COUNT 3\n{line}# Errors: 0\n");
    let questa = chatter(&log_of(|t, x, y| format!("# PIX: {t} {x} {y}")));
    assert_says(
        &bench.check(&questa, "--columns tri,x,y --prefix PIX", 0),
        &["4 lines with no data, from line 1"],
    );
    let uvm = chatter(&log_of(|t, x, y| format!("UVM_INFO tb.sv(9) @ 40: [RAST] tri={t} x={x} y={y}")));
    bench.check(uvm, "--prefix ...[RAST]", 0);

    let bare = format!("# Loading work.tb\n{}", log_of(|t, x, y| format!("# {t} {x} {y}")));
    bench.check(&bare, "--columns tri,x,y --prefix #", 0);
    assert_says(&bench.check(&bare, "--columns tri,x,y", 1), &["has no rows", "--prefix '#'"]);
    let labelled = log_of(|t, x, y| format!("PIX {t} {x} {y}"));
    assert_says(&bench.check(labelled, "--columns tri,x,y", 2), &["log.txt:1:", "`PIX`", "--prefix"]);
}

#[test]
fn markers_part_the_triangles() {
    let bench = Bench::new(SQUARE);
    let [first, second] =
        [0, 1].map(|n| log_of(|t, x, y| if t == n { format!("{x} {y}") } else { String::new() }));
    bench.check(format!("TRI\n{first}TRI\n{second}"), "--columns x,y --marker TRI", 0);
    bench.check(format!("TRI 1\n{second}TRI 0\n{first}"), "--columns x,y --marker TRI", 0);
    bench.check(format!("{first}--\n{second}--\n"), "--columns x,y --marker --", 0);
    bench.check(format!("{first}done 70\n{second}done 90\n"), "--columns x,y --end-marker done", 0);
    let swapped = bench.json(format!("TRI\n{second}TRI\n{first}"), "--columns x,y --marker TRI", 1);
    assert_eq!(counts(&swapped), [16, 16, 0, 0, 2]);
}

#[test]
fn encodings_line_ends_gzip_and_standard_input_read_alike() {
    let (bench, log) = (Bench::new(SQUARE), plain_log());
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(log.as_bytes()).unwrap();
    let gzip = gzip.finish().unwrap();
    let utf16 =
        format!("\u{feff}{}", log.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [gzip.clone(), utf16, format!("\u{feff}{}", log.trim().replace('\n', "\r")).into_bytes()] {
        bench.check(&bytes, "", 0);
        bench.command("check scene.txt -").write_stdin(bytes).assert().success();
    }
    assert_says(&bench.check(&gzip[..gzip.len() - 4], "", 2), &["cut short"]);
    bench.command("check - log.txt --size 8x8").write_stdin(SQUARE).assert().code(2);
    bench.write("log.txt", log);
    bench.command("check - log.txt --size 8x8").write_stdin(SQUARE).assert().success();
    bench.command("check - - --size 8x8").write_stdin(SQUARE).assert().code(2);
}

#[test]
fn a_line_that_looks_like_data_and_cannot_be_read_is_an_error_with_its_number() {
    let bench = Bench::new(SQUARE);
    let lines = [
        ("0 1 1 1", "4 fields"),
        ("0 1 1 1 5 5 5", "7 fields"),
        ("0 1 1 1 0.5 5", "raw integer"),
        ("0 1 1 f 5 5", "--radix mask=hex"),
        ("oops 1 1 1 5 5", "tri is `oops`"),
        ("#N/A,1,1,1,5,5", "tri is `#N/A`"),
        ("#DIV/0!\t1\t1\t1\t5\t5", "tri is `#DIV/0!`"),
        ("0,,1,1,5,5", "empty field"),
        ("0 1 1 -1 5 5", "unsigned"),
        ("0 1 1 1 5 9999999999999999999999999999999999999999", "127 bits"),
        ("tri=0 x=1 y=1", "mask is missing"),
        ("tri=0 x=1 x=2 y=1 mask=1 z=5 a=5", "more values"),
        ("tri=0 x=1 y=1 mask=1 z=5 a=5 cycle=9", "--ignore"),
        (r#"{"tri":0,"x":1,"y":1,"mask":1,"z":5,"a":5"#, "does not end"),
    ];
    for (line, phrase) in lines {
        assert_says(&bench.check(format!("{}{line}\n", plain_log()), "", 2), &["log.txt:17:", phrase]);
    }
    assert_says(&bench.check("tri x y\n0 0 0\ntri y x\n", "", 2), &["log.txt:3:", "heading differs"]);
    assert_says(&bench.check(plain_log() + "1 2", "", 2), &["log.txt:17:", "stops in the middle"]);
}

#[test]
fn no_column_is_passed_over_silently() {
    let bench = Bench::new(SQUARE);
    let log = "cycle,tri,x,y,z\n".to_owned() + &log_of(|t, x, y| format!("7,{t},{x},{y},0"));
    assert_says(&bench.check(&log, "", 2), &["`cycle`", "--ignore"]);
    bench.check(&log, "--ignore cycle", 1);
    let report = bench.check(&log, "--columns tri,x,y", 0);
    assert_says(&report, &["compared: tri, x, y of 16", "not in the log: z, a", "the fields cycle, z"]);
}

#[test]
fn unknown_bits_are_findings_with_line_and_column() {
    let bench = Bench::new(SQUARE);
    let rows = [
        ("0 1 0 1 X -65536", "z"),
        ("0 1 0 1 8388608 'hffZz0000", "a"),
        ("0 x 0 1 1 1", "x"),
        ("z 1 0 1 1 1", "tri"),
    ];
    for (row, column) in rows {
        let log = plain_log().replace(&format!("0 1 0 1 {Z} {A}"), row);
        assert_says(&bench.check(&log, "", 1), &[&format!("line 2: {column} has unknown bits")]);
        assert_eq!(bench.json(&log, "", 1)["unknown_bits"], 1);
    }
}

#[test]
fn traces_check_clean_with_only_the_scenes_options() {
    let bench = Bench::new(&random_scene(12, &mut numbers(1)));
    let shapes = ["", "--columns tri,x,y,mask", "--columns y,x,mask,passed,e0,a,z.sample,area"];
    for scene in ["--size 32x32", "--size 32x32 --samples 4 --depth-test less"] {
        for format in ["text", "text --radix hex", "csv", "csv --radix hex", "hex", "jsonl"] {
            let rows = ["pixel", "quad", "tile"]
                .into_iter()
                .flat_map(|unit| shapes.map(|s| format!("--unit {unit} {s}")));
            for rows in rows.chain(["--unit triangle".into(), "--stages setup".into()]) {
                let trace = bench.run(&format!("trace scene.txt {scene} --format {format} {rows}"), 0);
                bench.write("log.txt", trace);
                let mut check = bench.command(&format!("check scene.txt log.txt --ordered {scene}"));
                check.assert().append_context("trace", format!("{format} {rows}")).success();
            }
        }
    }
}

#[test]
fn packed_words_without_a_header_are_read_by_their_columns() {
    let log = log_of(|t, x, y| format!("{:017x}", i128::from(t << 32 | x << 16 | y) << 1 | 1));
    let bench = Bench::new(SQUARE);
    bench.check(&log, "--format hex --columns tri,x,y,mask", 0);
    assert_says(&bench.check(&log, "--format hex --columns tri,x,y", 2), &["log.txt:1:", "64 bits"]);
}

#[test]
fn a_trace_needs_its_end_record_and_must_agree_with_it() {
    // The last triangle covers nothing, so that only the end record can show what is lost.
    let bench = Bench::new("0 0 4 0 0 4\n1 1 3 3 5 5\n");
    for format in ["text", "hex", "jsonl"] {
        let trace = bench.run(&format!("trace scene.txt --format {format}"), 0);
        let (cut, _) = trace.trim_end().rsplit_once('\n').unwrap();
        assert_says(&bench.check(cut, "", 1), &["no end record"]);
        let miscounted = trace.replace("rows=6", "rows=7").replace("\"rows\":6", "\"rows\":7");
        assert_says(&bench.check(miscounted, "", 1), &["counts 7 rows, and the log has 6"]);
        let later = trace.replacen("version 1", "version 2", 1).replacen("\"version\":1", "\"version\":2", 1);
        assert_says(&bench.check(later, "", 2), &["log.txt:1:", "version 2"]);
    }
}

#[test]
fn a_row_in_terminal_colours_is_data() {
    let log = crate::plain_log() + "\x1b[1;32m0 7 7 1 0 0\x1b[0m\n";
    let verdict = Bench::new(crate::SQUARE).json(log, "--size 8x8", 1);
    assert_eq!(crate::counts(&verdict), [0, 1, 0, 0, 1]);
}
