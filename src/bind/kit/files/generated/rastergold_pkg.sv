// Written by `rastergold kit`: the layout of the hex words of triangles (IN_) and of rows (OUT_).
// A field is word[LSB +: BITS]. Where a column has COUNT values, value n starts at LSB - n * BITS.
`timescale 1ns / 1ps
package rastergold_pkg;
  // verilator lint_off UNUSED
@sv_constants@
  // verilator lint_on UNUSED
endpackage
