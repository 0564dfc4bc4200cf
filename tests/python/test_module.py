"""The Python module. Expected values are worked out from the rules of docs/spec/."""

import doctest
from fractions import Fraction

import pytest
import rastergold
from cocotb.types import Logic, LogicArray
from rastergold import Error, Profile, Scene, Scoreboard, check, stimulus, trace, write_trace

UPPER = [(0.5, 0.5), (4.5, 0.5), (4.5, 4.5)]
UPPER_PIXELS = {(x, y) for x in range(4) for y in range(x + 1)}
SQUARE = Scene([UPPER, [(0.5, 0.5), (4.5, 4.5), (0.5, 4.5)]])
# It covers pixel (0, 0) alone, and `a` is -1 all over.
SPECK = Scene([[(0, 0, -1), (2, 0, -1), (0, 2, -1)]], values="a")


def speck_board(**options):
    board = Scoreboard(values="a", **options)
    board.submit(stimulus(SPECK)[0])
    return board


@pytest.mark.parametrize("module", [rastergold, rastergold._model, rastergold._scoreboard])
def test_examples_in_docstrings_hold(module):
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed


def test_a_shared_diagonal_has_one_owner():
    rows = list(trace(SQUARE))
    assert {(row["x"], row["y"]) for row in rows if row["tri"] == 0} == UPPER_PIXELS
    assert len({(row["x"], row["y"]) for row in rows}) == len(rows) == 16


def test_profiles_and_state_take_python_values():
    profile = Profile("fpga", {"edge.bits": 32, "state.size": (2, 3)})
    assert Profile.parse(str(profile))["state.size"] == "2x3"
    rows = trace(SQUARE, state={"scissor": (1, 0, 2, 1), "depth_write": False}, columns=["x", "y"])
    assert list(rows) == [{"x": 1, "y": 0}]


def test_numbers_are_snapped_from_their_exact_value():
    tie, above = 0.03125, "0.03125000000000000000000001"
    scene = Scene([[(tie, above), (Fraction(3, 2), 0), (0, 1)]])
    [ports] = stimulus(scene, Profile("d3d11", {"position.format": "s12.4"}), fields="v0,v1.x")
    assert ports == {"v0.x": 0, "v0.y": 1, "v1.x": 24}


def test_values_and_masks_pass_64_bits():
    wide = Profile("d3d11", {"position.format": "s16.16"})
    scene = Scene([[(-32768, -32768), (32767, -32768), (32767, 32767)]])
    assert next(trace(scene, wide, state={"size": "8x8"}, columns="area")) == {"area": (65535 << 16) ** 2}
    covering = Scene([[(0, 0), (99, 0), (0, 99)]])
    state = {"size": "8x8", "samples": 4}
    [row] = trace(covering, state=state, unit="tile")
    assert row["mask"] == 2**256 - 1
    with Scoreboard(state=state, unit="tile") as board:
        board.submit(stimulus(covering)[0])
        assert board.observe(row)


def test_only_the_nearer_triangle_is_left_after_the_depth_test():
    scene = Scene([[(x, y, z) for x, y in UPPER] for z in (0.25, 0.5)], values="z")
    rows = trace(scene, state={"depth_test": "less"}, after_depth=True)
    assert [(row["tri"], row["z"]) for row in rows] == [(0, 2**22)] * 10


def test_a_log_is_checked(tmp_path):
    log = tmp_path / "design.log"
    write_trace(log, SQUARE, format="csv")
    assert check(SQUARE, log)
    log.write_text("".join(f"PIX {x:x} {y:x}\nchatter\n" for x, y in UPPER_PIXELS - {(3, 1)}))
    verdict = check(Scene([UPPER]), log, columns="x,y", prefix="PIX", radix="hex")
    assert not verdict and "FAIL" in str(verdict)
    assert [(m.kind, m.pixel) for m in verdict.mismatches] == [("missing", (3, 1))]
    assert check(Scene([UPPER]), log, columns="x,y", prefix="PIX", waive="kind=missing")


def test_a_trace_that_fails_leaves_the_old_file(tmp_path):
    path = tmp_path / "golden.txt"
    path.write_text("old")
    with pytest.raises(Error, match="triangle 1"):
        write_trace(path, Scene([UPPER, [(1e9, 0), (0, 1), (1, 0)]]), state={"size": "8x8"})
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_with_block_fails_on_what_never_arrived():
    with pytest.raises(AssertionError, match="has no rows"), speck_board() as board:
        assert not board.drained
        assert list(board.expected()) == [{"tri": 0, "x": 0, "y": 0, "mask": 1, "a": -65536}]
    assert board.finish().counts["missing"] == 1
    assert not Scoreboard().finish()
    with pytest.raises(Error, match="has ended"):
        board.submit(stimulus(SPECK)[0])


@pytest.mark.parametrize("a", [-65536, 0xFFFF0000, LogicArray("1" + "0" * 16), LogicArray("HH" + "L" * 16)])
def test_a_signed_value_may_be_a_number_or_bits(a):
    with speck_board() as board:
        assert board.observe({"tri": 0, "x": LogicArray("00"), "y": 0, "mask": Logic(1), "a": a})


def test_a_vector_has_its_first_value_lowest_and_x_counts_where_it_is_compared():
    row = {"tri": 0, "x": 0, "y": 0, "mask": 1, "a": LogicArray("X" * 96 + "1" * 16 + "0" * 16)}
    with speck_board(unit="quad", covered_only=True) as board:
        assert board.observe(row)
    board = speck_board(unit="quad")
    assert not board.observe(row)
    assert board.finish().counts["unknown-bits"] == 3


def test_state_in_a_triangles_fields_is_the_models():
    flat = [{"x": x, "y": y, "z": 0.5, "a": x} for x, y in UPPER]
    draws = [
        {"state": {"depth_test": "less", "depth_clear": 0.5, "depth_bias": bias}, "modes": {"a": "flat"}}
        for bias in (0, -1)
    ]
    draws = [{**draw, "vertices": flat} for draw in draws]
    text = str({"format": "rastergold-scene", "version": 1, "draws": draws}).replace("'", '"')
    fields = "tri,v0,v1,v2,state,a.mode"
    with Scoreboard(values="z,a", fields=fields, columns="tri,x,y,z,a", after_depth=True) as board:
        for triangle in stimulus(Scene.parse(text), fields=fields):
            board.submit(triangle)
        for x, y in UPPER_PIXELS:
            assert board.observe({"tri": 1, "x": x, "y": y, "z": 2**23 - 1, "a": 32768})


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: Profile("fpgb"), Error, "fpga"),
        (lambda: Profile("absent.toml"), FileNotFoundError, "absent.toml"),
        (lambda: Profile("fpga", {"edge.tie_rul": 1}), ValueError, "edge.tie_rule"),
        (lambda: Scene.parse("0 0 4 0 4 4\n0 0 4 4 O 4"), Error, ":2:"),
        (lambda: Scene([[(0, 0), (1, 1)]]), Error, "2 vertices"),
        (lambda: Scene([UPPER], values="z"), Error, "x, y, z"),
        (lambda: Scene([[(Fraction(1, 3), 0)] * 3]), Error, "no exact float"),
        (lambda: trace(SQUARE, unit="quadd"), Error, "quad"),
        (lambda: speck_board().observe({"x": 0}), Error, "tri,x,y,mask,a"),
        (lambda: speck_board(columns="x,y").observe({"x": 65536, "y": 0}), Error, "16 bits"),
        (lambda: speck_board(columns="x,y").observe({"x": 0.5, "y": 0}), TypeError, "`x`"),
        (lambda: speck_board(columns="x,y").observe({"x": "1", "y": 0}), TypeError, "`x`"),
        (
            lambda: speck_board(columns="x,y,a", unit="quad").observe({"x": 0, "y": 0, "a": [1]}),
            Error,
            "4 values",
        ),
    ],
)
def test_bad_input_raises_an_ordinary_exception(call, kind, words):
    with pytest.raises(kind, match=words):
        call()
