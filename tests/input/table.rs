use rastergold::{ReadOptions, Scene};

use crate::assert_refused;

const HEADER: &str = "x0 y0 x1 y1 x2 y2";
const ROW: &str = "0 0 4 0 0 4";

#[test]
fn a_bad_row_is_refused_wherever_it_stands() {
    for (bad, says) in [
        ("O.5 0 4 0 0 4", "x0: `O.5` is not a number"),
        ("0 0 4 0 0", "5 values"),
        ("0 0", "2 values"),
        ("0 0 4 0 0 4 1", "7 values"),
        ("0,0,,0,0,4", "x1: the cell is empty"),
        (",0,4,0,0,4", "5 values"),
        ("0,5;0;4;0;4", "5 values"),
        ("0,5 0,5 4,5", "3 values"),
        ("0,5,0,5,4,5,0,5,0,5,4,5", "decimal commas need"),
        ("0,0,4 1,0,0,4", "`4 1` is not a number"),
        ("0px 0px 4px 0px 0px 4px", "`0px`"),
        ("(0 0) (4 0) (0 4)", "`(0`"),
        ("#N/A,0,4,0,0,4", "`#N/A`"),
        ("#WERT!;0;4;0;0;4", "`#WERT!`"),
        ("0,0,4,0,0,#DIV/0!", "`#DIV/0!`"),
        ("0 0 4 0 0 1.#INF", "`1.#INF`"),
        ("0 0 4 0 0 1e999999999", "exponent"),
        ("0x0 0x0 0x4 0x0 0x0 0x4", "--raw"),
        ("1,250\t0\t4\t0\t0\t4", "may mean 1.250 or 1250"),
        ("1,5;0.5;4;0;0;4", "one decimal mark"),
        ("1.234,5;0;4;0;0;4", "thousands"),
    ] {
        let options = ReadOptions::default();
        assert_refused(&format!("{bad}\n{ROW}\n"), &options, Some(1), says);
        assert_refused(&format!("{ROW}\n\n{bad}"), &options, Some(3), says);
        assert_refused(&format!("Title\n{HEADER}\n{bad}\n{ROW}\n"), &options, Some(3), says);
    }
}

#[test]
fn no_row_passes_for_a_title() {
    for first in ["7", "o o 4 o o 4", "0-0-4-0-0-4", "ax bx cx ay by cy", "tri 0 at 0 and 4"] {
        assert_refused(&format!("{first}\n{ROW}"), &ReadOptions::default(), Some(1), "neither");
    }
    assert_refused(&format!("{ROW}\nend of scene"), &ReadOptions::default(), Some(2), "put #");
    assert_refused(
        &format!("{ROW}\nx0 x1 x2 y0 y1 y2\n{ROW}"),
        &ReadOptions::default(),
        Some(2),
        "one header",
    );
}

#[test]
fn a_bad_header_is_refused() {
    for (header, says) in [
        ("x0 y0 x1 y1 x2", "no `y2`"),
        ("x0 x1 x2", "both x and y"),
        ("x1 y1 x2 y2 x3 y3", "vertex 0, 1 or 2"),
        ("x0 y0 x1 y1 x2 y2 r0 r1", "no `r2`"),
        ("x0 y0 x1 y1 x2 y2 v0.x", "twice"),
        ("x0 y0 x1 y1 x2 y2 colour", "unknown column `colour`"),
        ("x0,y0,,x1,y1,x2,y2", "column 3 has no name"),
        ("x0 y0 x1 y1 x2 y2 mask0 mask1 mask2", "another name"),
        ("x0 y0 x1 y1 x2 y2 w0 w1 w2 inv_w0 inv_w1 inv_w2", "both w and inv_w"),
        ("x0 y0 x1 y1 x2 y2 box.x0 box.y0 box.x1 box.y1", "a box too"),
        ("edge0.a edge0.b edge0.c", "no `edge1.a`"),
        ("# x0 x1 x2 y0 y1 y2", "inside a comment"),
    ] {
        assert_refused(&format!("\n{header}\n{ROW}"), &ReadOptions::default(), Some(2), says);
    }
    let commented = format!("# {HEADER} z0 z1 z2\n{ROW} 0 0 0");
    assert_refused(&commented, &ReadOptions::default(), Some(1), "inside a comment");
    let many: String = (0..257).map(|n| format!(" a{n}0 a{n}1 a{n}2")).collect();
    assert_refused(&format!("{HEADER}{many}"), &ReadOptions::default(), Some(1), "up to 256");
}

#[test]
fn a_tri_column_must_count_from_0() {
    assert_refused(
        &format!("tri {HEADER}\n0 {ROW}\n2 {ROW}"),
        &ReadOptions::default(),
        Some(3),
        "triangle 1",
    );
}

#[test]
fn a_scene_without_triangles_is_refused() {
    for text in ["", "\n\n", "# only a comment", "A title", HEADER, r#"{"version": 1, "draws": []}"#] {
        assert_refused(text, &ReadOptions::default(), None, "no triangles");
    }
}

#[test]
fn raw_options_that_do_not_suit_the_table_are_refused() {
    let table = format!("{HEADER} w0 w1 w2 red0 red1 red2\n{ROW} 1 1 1 0.5 0 0");
    let plain = ReadOptions::default;
    for (options, line, says) in [
        (plain().raw_columns(["rde"]), 1, "`red`"),
        (plain().raw_columns(["z"]), 1, "unknown raw column `z`"),
        (plain().raw_columns(["x"]), 1, "--raw N"),
        (plain().raw_columns(["w"]), 1, "name the column inv_w"),
        (plain().raw_columns(["all"]), 1, "name the column inv_w"),
        (plain().raw_hex(true), 1, "no value is raw"),
        (plain().raw_columns(["red"]), 2, "red0: `0.5` is not a raw integer"),
    ] {
        assert_refused(&table, &options, Some(line), says);
    }
    assert_refused(&table.replace(" 1 1 1", " raw:1 1 1"), &plain(), Some(2), "name the column inv_w");
    assert_refused("1,000;0;4;0;0;4", &plain().raw(4), Some(1), "thousands");
    assert_refused("0 0 4x 0 0 4", &plain().raw(4).raw_hex(true), Some(1), "`4x` is not a hex integer");
}

#[test]
fn a_legacy_code_page_is_harmless_except_in_a_value() {
    let open = |bytes: &[u8]| {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        Scene::open(&file, &ReadOptions::default())
    };
    open(b"Sc\xe8ne\nx0 y0 x1 y1 x2 y2 # \xb5m\n0 0 4 0 0 4 # \xe9").unwrap();
    assert_eq!(open(b"\n0 0 4\xbd 0 0 4").unwrap_err().line(), Some(2));
    let error = open(b"{\"version\": 1}\n{\"case\": {\"purpose\": \"Sc\xe8ne\"}}").unwrap_err();
    assert_eq!((error.line(), error.cause()), (Some(2), "a character is not UTF-8"));
    assert!(open(b"PK\x03\x04....").unwrap_err().remedy().unwrap().contains("CSV"));
}
