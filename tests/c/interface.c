/* Uses and misuses every function of rastergold.h. tests/rtl/interface.rs builds and runs it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "rastergold.h"

static rastergold_scoreboard *board;

#define CHECK(holds)                                                                \
  if (!(holds)) {                                                                   \
    printf("line %d: %s\n%s\n", __LINE__, #holds, rastergold_message(board));       \
    exit(1);                                                                        \
  }
#define OK(call) CHECK((call) == RASTERGOLD_OK)
#define REFUSED(call, words) CHECK((call) == RASTERGOLD_ERROR && strstr(rastergold_message(board), words))

/* With s12.4 positions, an element is a vertex, and the last is `tri`. This is triangle 7:
 * (0.5, 0.5), (4.5, 0.5), (4.5, 4.5). The top-left rule gives it the 10 pixels with y <= x < 4. */
static const uint32_t TRIANGLE[4] = {0x00480048, 0x00480008, 0x00080008, 7};

static int64_t query(const char *name) {
  int64_t value = -1;
  OK(rastergold_query(board, name, &value));
  return value;
}

/* A row is then y and x in one element, and `tri` in the next. */
static void open_board(void) {
  rastergold_close(board);
  OK(rastergold_open(RASTERGOLD_INTERFACE, "position.format = 's12.4'\n", &board));
  OK(rastergold_set(board, "columns", "tri,x,y"));
  OK(rastergold_set(board, "traversal.order", "rows"));
}

static int observe(uint32_t number, uint32_t x, uint32_t y) {
  const uint32_t row[2] = {x << 16 | y, number};
  return rastergold_observe(board, row, NULL, 64);
}

static void a_right_design_passes(void) {
  uint32_t row[2], x, y;
  open_board();
  CHECK(query("triangle.bits") == 128 && query("triangle.v1.x.low") == 48 && query("triangle.v1.x.signed"));
  CHECK(query("row.bits") == 64 && query("row.x.low") == 16 && query("row.x.bits") == 16);
  OK(rastergold_submit(board, TRIANGLE, 128));
  for (y = 0; y < 4; y++)
    for (x = y; x < 4; x++) {
      OK(rastergold_expected(board, row, 64));
      CHECK(row[0] == (x << 16 | y) && row[1] == 7 && !query("drained"));
      OK(observe(7, x, y));
    }
  CHECK(rastergold_expected(board, row, 64) == RASTERGOLD_NONE && query("drained"));
  OK(rastergold_finish(board));
  CHECK(strstr(rastergold_message(board), "PASS: 10 samples"));
  REFUSED(rastergold_finish(board), "has ended");
  REFUSED(observe(7, 0, 0), "has ended");
}

static void a_wrong_design_fails(void) {
  const uint32_t row[2] = {0, 7}, unknown[2] = {1, 0};
  open_board();
  OK(rastergold_submit(board, TRIANGLE, 128));
  OK(observe(7, 0, 0));
  CHECK(observe(7, 0, 0) == RASTERGOLD_MISMATCH);
  CHECK(observe(7, 0, 3) == RASTERGOLD_MISMATCH);
  CHECK(observe(0, 1, 0) == RASTERGOLD_MISMATCH);
  CHECK(rastergold_observe(board, row, unknown, 64) == RASTERGOLD_MISMATCH);
  CHECK(rastergold_finish(board) == RASTERGOLD_MISMATCH);
  CHECK(query("missing") == 9 && query("repeated") == 1 && query("extra") == 2 && query("unknown_bits") == 1);
  CHECK(query("wrong_values") == 0 && query("out_of_order") == 0);

  open_board();
  CHECK(rastergold_finish(board) == RASTERGOLD_MISMATCH);
}

static void state_changes_between_triangles(void) {
  open_board();
  OK(rastergold_set(board, "state.size", "1x1"));
  OK(rastergold_submit(board, TRIANGLE, 128));
  OK(observe(7, 0, 0));
  OK(rastergold_set(board, "state.cull", "both"));
  OK(rastergold_submit(board, TRIANGLE, 128));
  OK(rastergold_finish(board));
}

static void misuse_is_an_error(void) {
  int64_t value;
  uint32_t row[2] = {0, 0};
  open_board();
  REFUSED(rastergold_set(board, "colums", "x,y"), "did you mean `columns`");
  REFUSED(rastergold_set(board, NULL, "1"), "`key` is null");
  REFUSED(rastergold_set(board, "ordered", "\xff"), "not UTF-8");
  REFUSED(rastergold_set(board, "ordered", "maybe"), "true or false");
  REFUSED(rastergold_submit(board, NULL, 128), "`word` is null");
  REFUSED(rastergold_submit(board, TRIANGLE, 96), "has 128 bits");
  REFUSED(rastergold_observe(board, row, NULL, -1), "has 64 bits");
  REFUSED(rastergold_expected(board, NULL, 64), "`word` is null");
  REFUSED(rastergold_query(board, "row.z.low", &value), "no number");
  REFUSED(rastergold_query(board, "drained", NULL), "`value` is null");
  REFUSED(rastergold_set(board, "unit", "quad"), "too late");
  REFUSED(rastergold_finish(board), "an earlier call failed");

  rastergold_close(board);
  REFUSED(rastergold_open(RASTERGOLD_INTERFACE + 1, "fpga", &board), "same release");
  REFUSED(rastergold_submit(board, TRIANGLE, 128), "same release");
  rastergold_close(board);
  REFUSED(rastergold_open(RASTERGOLD_INTERFACE, "absent.toml", &board), "absent.toml");
  rastergold_close(board);
  REFUSED(rastergold_open(RASTERGOLD_INTERFACE, NULL, &board), "`profile` is null");
  rastergold_close(board);

  board = NULL;
  REFUSED(rastergold_open(RASTERGOLD_INTERFACE, "fpga", NULL), "null");
  REFUSED(rastergold_set(NULL, "unit", "quad"), "null");
  REFUSED(rastergold_submit(NULL, TRIANGLE, 128), "null");
  REFUSED(observe(7, 0, 0), "null");
  REFUSED(rastergold_expected(NULL, row, 64), "null");
  REFUSED(rastergold_query(NULL, "drained", &value), "null");
  REFUSED(rastergold_finish(NULL), "null");
  rastergold_close(NULL);
}

int main(void) {
  a_right_design_passes();
  a_wrong_design_fails();
  state_changes_between_triangles();
  misuse_is_an_error();
  puts("every check holds");
  return 0;
}
