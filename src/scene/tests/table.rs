use std::io::{Cursor, Read};

use super::*;
use crate::{input::Lines, scene::table::Table};

#[test]
fn the_sample_reads_as_its_cells_say() {
    let expected = [
        "0.5 0.5 z=0 w=1 r=0.25 / 4.5 0.5 z=1 w=4 r=1 / 4.5 4.5 z=0.5 w=2 r=0.75",
        "0.5 0.5 z=0 w=1 r=0.25 / 4.5 4.5 z=0.5 w=2 r=0.75 / -1.5 4.5 z=0 w=1 r=0.125",
    ];
    assert_eq!(shown(&parse(&sample("scene-1.csv"))), expected);
}

#[test]
fn one_triangle_reads_the_same_however_it_is_laid_out() {
    for text in [
        "0.5 -1 2.125 3 4 5",
        "  0.5\t\t-1 \t2.125\u{a0}3 4 5  # a comment; with, separators\n\u{1a}",
        "+.5,-1.,2125e-3,3E0,0.4e+1,f32:0x40a00000,,,",
        "0.5, \u{2212}1, 2.125, 3, 4, 5",
        "0.5 -1, 2.125 3, 4 5",
        "\"0.5\",\"-1\",\"2.125\",\"3\",\"4\",\"5\"",
        "\"0,5\",-1,\"2,125\",3,4,5",
        "0,5\t-1\t2,125\t3\t4\t5",
        "sep=;\nx0;y0;x1;y1;x2;y2;\n;;;;;;\n0,5;-1;2,125;3;4;5;",
        "| x0 | y0 | x1 | y1 | x2 | y2 |\n| 0.5 | -1 | 2.125 | 3 | 4 | 5 |",
        "Test scene, rev 2,,,,\n2024-01-02 10:00\n\nX0,Y0,X1,Y1,X2,Y2\n0.5,-1,2.125,3,4,5",
        "Scene 7\n0.5 -1 2.125 3 4 5",
        "\"# quoted, by a spreadsheet\",,,\n,,x0,y0,x1,y1,x2,y2\n,,0.5,-1,2.125,3,4,5",
        "# x0 y0 x1 y1 x2 y2\n#NOTE\n#9,9,9,9,9,9\n0.5 -1 2.125 3 4 5 #OK",
        "y2 y1 y0 x2 x1 x0\n5 3 -1 4 2.125 0.5",
        "tri v0.x v0.y V1.X v1.y x_2 y_2\n0 0.5 -1 2.125 3 4 5",
        ",x0,y0,x1,y1,x2,y2\n0,0.5,-1,2.125,3,4,5",
    ] {
        assert_eq!(shown(&parse(text)), ["0.5 -1 / 2.125 3 / 4 5"], "{text}");
    }
}

#[test]
fn attributes_keep_the_order_in_which_they_first_appear() {
    let scene =
        parse("uv12 B0 x0 x1 x2 y0 y1 y2 b1 b2 uv10 uv11 1/w0 1/w1 inv_w2\n1 2 0 0 0 0 0 0 3 4 5 6 7 8 9");
    assert_eq!(shown(&scene), ["0 0 1/w=7 uv1=5 b=2 / 0 0 1/w=8 uv1=6 b=3 / 0 0 1/w=9 uv1=1 b=4"]);
}

#[test]
fn triangles_know_their_number_and_line_in_tables_joined_end_to_end() {
    let one = "\u{feff}x0 y0 x1 y1 x2 y2\r\n\r\n0 0 1 0 0 1\r\n";
    let found: Vec<_> = triangles(&parse(&one.repeat(2))).iter().map(|t| (t.number, t.line)).collect();
    assert_eq!(found, [(0, 3), (1, 6)]);
}

#[test]
fn a_later_row_or_a_semicolon_settles_what_a_comma_means() {
    assert_eq!(shown(&parse("1,250\t0\t0\t0\t0\t0\n0,125\t0\t0\t0\t0\t0"))[0], "1.25 0 / 0 0 / 0 0");
    assert_eq!(shown(&parse("1,250;0;0;0;0;0")), ["1.25 0 / 0 0 / 0 0"]);
}

#[test]
fn raw_values_read_in_decimal_and_hex() {
    let header = "x0 y0 x1 y1 x2 y2 z0 z1 z2 r0 r1 r2\n";
    let options = ReadOptions::default().raw(4).raw_columns(["Z"]);
    let scene = parse_with(&format!("{header}8 -17 0x10 16'h20 1e1 0 1 2 0xff 10 0.5 raw:3"), &options);
    let expected =
        "0.5 -1.0625 z=raw:1 r=10 / raw4:0x10 raw4:0x20 z=raw:2 r=0.5 / 0.625 0 z=raw:0xff r=raw:3";
    assert_eq!(shown(&scene), [expected]);

    let options = options.raw_columns(["all"]).raw_hex(true);
    let scene = parse_with(&format!("{header}10 -11 1e1 0x2 'h3 f_f a b c 10 20 30"), &options);
    let expected = "raw4:0x10 -1.0625 z=raw:0xa r=raw:0x10 / raw4:0x1e1 raw4:0x2 z=raw:0xb r=raw:0x20 / \
                    raw4:0x3 raw4:0xff z=raw:0xc r=raw:0x30";
    assert_eq!(shown(&scene), [expected]);
    assert_eq!(triangles(&parse_with("ff fe aa ab ac ad", &options)).len(), 1);
}

#[test]
fn coefficients_read_up_to_their_full_width() {
    let names = "edge0.a edge0.b edge0.c edge1.a edge1.b edge1.c edge2.a edge2.b edge2.c";
    let (a, c) = (i64::MIN, (1_i128 << 111) - 1);
    let scene = parse(&format!("box.x1 box.y1 box.x0 box.y0 {names}\n8 9 -1 2 {a} 2 {c} 4 5 6 7 8 9.0"));
    let expected = format!("[[{a}, 2, {c}], [4, 5, 6], [7, 8, 9]] Some([-1, 2, 8, 9]) 0 0 / 0 0 / 0 0");
    assert_eq!(shown(&scene), [expected]);
    let too_wide = format!("{names}\n1 2 {} 4 5 6 7 8 9", c + 1);
    let error = Scene::parse("scene", &too_wide, &ReadOptions::default()).unwrap_err();
    assert!(error.cause().starts_with("edge0.c") && error.cause().contains("112 bits"), "{error}");
}

#[test]
fn a_table_is_read_only_as_far_as_it_is_drawn() {
    let endless = Cursor::new("0 0 1 0 0 1\n".repeat(3)).chain(std::io::repeat(b'\n'));
    let table = Table::new(Lines::new("endless", endless).unwrap(), &ReadOptions::default()).unwrap();
    assert_eq!(table.take(3).map(|triangle| triangle.unwrap().line).collect::<Vec<_>>(), [1, 2, 3]);
}

#[test]
fn a_file_is_read_afresh_each_time_and_its_first_error_ends_it() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "0 0 1 0 0 1\n").unwrap();
    let scene = Scene::open(&file, &ReadOptions::default()).unwrap();
    assert!(scene.source.is_repeatable());
    assert_eq!([shown(&scene), shown(&scene)], [["0 0 / 1 0 / 0 1"]; 2]);

    std::fs::write(&file, "0 0 1 0 0 1\n0 0\n0 0 1 0 0 1\n").unwrap();
    let outcomes = scene.source.triangles().unwrap().map(|outcome| outcome.err().and_then(|e| e.line()));
    assert_eq!(outcomes.collect::<Vec<_>>(), [None, Some(2)]);

    std::fs::write(&file, sample("scene-1.csv")).unwrap();
    assert!(scene.source.triangles().is_err());
}

#[cfg(unix)]
#[test]
fn a_pipe_is_read_once_and_a_second_reading_is_refused() {
    use std::{io::Write, os::fd::AsRawFd};

    let (reader, mut writer) = std::io::pipe().unwrap();
    writer.write_all(b"0 0 1 0 0 1\n").unwrap();
    let scene = Scene::open(format!("/dev/fd/{}", reader.as_raw_fd()), &ReadOptions::default()).unwrap();
    drop(writer);
    assert!(!scene.source.is_repeatable());
    assert_eq!(shown(&scene), ["0 0 / 1 0 / 0 1"]);
    assert!(scene.source.triangles().is_err());
}
