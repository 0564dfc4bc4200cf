// The one place that rounds and narrows: nearest-even (NUM-2), then saturate (NUM-3).
module raster_round #(
    parameter int EXACT_BITS = 8,
    parameter int DROP_BITS = 2,  // fraction bits that rounding removes; at least 1
    parameter int CODE_BITS = 4,  // at most EXACT_BITS - DROP_BITS
    parameter bit CODE_SIGNED = 1
) (
    input  logic signed [EXACT_BITS-1:0] exact,
    output logic        [ CODE_BITS-1:0] code
);
  localparam int WHOLE_BITS = EXACT_BITS - DROP_BITS + 1;  // with room to round up
  localparam int MAGNITUDE_BITS = CODE_SIGNED ? CODE_BITS - 1 : CODE_BITS;
  localparam logic [DROP_BITS-1:0] HALF = DROP_BITS'(1) << (DROP_BITS - 1);
  localparam logic [CODE_BITS-1:0] LEAST = CODE_BITS'(CODE_SIGNED) << (CODE_BITS - 1);
  localparam logic [CODE_BITS-1:0] GREATEST = ~LEAST;

  wire [WHOLE_BITS-1:0] whole = {exact[EXACT_BITS-1], exact[EXACT_BITS-1:DROP_BITS]};
  wire [DROP_BITS-1:0] fraction = exact[DROP_BITS-1:0];
  wire round_up = fraction > HALF || (fraction == HALF && whole[0]);
  wire [WHOLE_BITS-1:0] rounded = whole + WHOLE_BITS'(round_up);

  wire negative = rounded[WHOLE_BITS-1];
  wire [WHOLE_BITS-1:MAGNITUDE_BITS] excess = rounded[WHOLE_BITS-1:MAGNITUDE_BITS];
  wire fits = ~|excess || (CODE_SIGNED && &excess);

  assign code = fits ? rounded[CODE_BITS-1:0] : negative ? LEAST : GREATEST;
endmodule
