// Written by `rastergold kit`: the functions of rastergold.h, for this design's words.
`timescale 1ns / 1ps
package rastergold_dpi;
  import rastergold_pkg::*;

  // verilator lint_off UNUSED
  localparam int RASTERGOLD_INTERFACE = @interface@;
  localparam int RASTERGOLD_OK = 0, RASTERGOLD_MISMATCH = 1, RASTERGOLD_ERROR = 2, RASTERGOLD_NONE = 3;
  // verilator lint_on UNUSED

  import "DPI-C" function int rastergold_open(input int version, input string profile, output chandle board);
  import "DPI-C" function int rastergold_set(input chandle board, input string key, input string value);
  import "DPI-C" function int rastergold_submit(input chandle board, input bit [TRIANGLE_BITS-1:0] word, input int bits);
  import "DPI-C" function int rastergold_observe(
      input chandle board, input bit [ROW_BITS-1:0] word, input bit [ROW_BITS-1:0] unknown, input int bits);
  import "DPI-C" function int rastergold_expected(input chandle board, output bit [ROW_BITS-1:0] word, input int bits);
  import "DPI-C" function int rastergold_query(input chandle board, input string name, output longint value);
  import "DPI-C" function int rastergold_finish(input chandle board);
  import "DPI-C" function string rastergold_message(input chandle board);
  import "DPI-C" function void rastergold_close(input chandle board);
endpackage
