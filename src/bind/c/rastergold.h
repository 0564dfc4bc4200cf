/* The C interface of rastergold's scoreboard. SystemVerilog can import every function as it is.
 *
 * Link with librastergold.a and -lpthread -ldl -lm, or with librastergold.so. There is no global state:
 * handles are independent, and each may be used by one thread at a time. Strings are UTF-8.
 *
 * A WORD is a triangle or a row, packed as in rastergold's hex files, with the first field in the highest
 * bits. It is an array of (bits + 31) / 32 elements, the lowest first, like an svBitVecVal. Fields may
 * have any width. rastergold_query() says where each lies.
 */
#ifndef RASTERGOLD_H
#define RASTERGOLD_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The version of this interface. New options and queries do not change it. */
#define RASTERGOLD_INTERFACE 1

/* What the functions return. */
#define RASTERGOLD_OK 0
#define RASTERGOLD_MISMATCH 1 /* the design is wrong */
#define RASTERGOLD_ERROR 2    /* the call or its input is wrong: see rastergold_message() */
#define RASTERGOLD_NONE 3     /* there is nothing to fetch */

typedef struct rastergold_scoreboard rastergold_scoreboard;

/* Opens a scoreboard. Pass RASTERGOLD_INTERFACE as `version`. `profile` is a preset's name, a file's path,
 * or, if it has a line break, the text of a profile. Even after an error, *board must be closed. */
int rastergold_open(int version, const char *profile, rastergold_scoreboard **board);

/* Sets an option or a key of the profile, before any other use. Keys that start with "state." can also be
 * set later, for the triangles that follow. The options:
 *
 *   values         what a vertex has beside x and y, as in "z,w,r,g,b"; by default nothing
 *   fields         a triangle's word, as for `rastergold export --columns`; by default "tri,v0,v1,v2"
 *   fraction_bits  of the positions in it; by default those of position.format
 *   unit, columns, after_depth                          a row's word, as for `rastergold trace`
 *   ordered, covered_only, tolerance, waive, waivers    as for `rastergold check`
 *
 * A switch is "true" or "false". */
int rastergold_set(rastergold_scoreboard *board, const char *key, const char *value);

/* Adds a triangle that the design has taken. */
int rastergold_submit(rastergold_scoreboard *board, const uint32_t *word, int bits);

/* Compares a row that the design gave, in any order, and returns OK or MISMATCH. `unknown` is null, or a
 * word with a 1 for each bit that is x or z. */
int rastergold_observe(rastergold_scoreboard *board, const uint32_t *word, const uint32_t *unknown, int bits);

/* Fetches the model's next row for the triangles so far, or returns NONE. It has no effect on the check. */
int rastergold_expected(rastergold_scoreboard *board, uint32_t *word, int bits);

/* Looks up a number:
 *
 *   triangle.bits, row.bits   the width of a word
 *   triangle.FIELD.low        the lowest bit of a field, as in "triangle.v0.x.low"; also .bits and .signed
 *   row.COLUMN.low            likewise, and .count; value n of a column lies n * bits below its first
 *   drained                   1 if every sample of the triangles so far has arrived
 *
 * After rastergold_finish(), only these: missing, extra, repeated, wrong_value, unknown_bits, out_of_order,
 * bad_triangles. */
int rastergold_query(rastergold_scoreboard *board, const char *name, int64_t *value);

/* Ends the check, and returns OK or MISMATCH. What never arrived is missing, and a check that saw nothing
 * does not pass. If a call to set, submit or observe has failed, this returns that error again. */
int rastergold_finish(rastergold_scoreboard *board);

/* The latest error, or the report once the check has ended. It is never null, and it lasts until the next
 * call with this handle. */
const char *rastergold_message(const rastergold_scoreboard *board);

/* Frees the handle, which may be null. */
void rastergold_close(rastergold_scoreboard *board);

#ifdef __cplusplus
}
#endif

#endif
