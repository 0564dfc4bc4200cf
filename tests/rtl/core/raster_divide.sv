// quotient = narrow(round(numerator * 2^SCALE / divisor)): a true division (RECIP-1).
//
// Long division of the magnitude, a bit a cycle. `start` reads the numerator; the divisor must
// hold, and not be 0, until `busy` falls.
module raster_divide #(
    parameter int NUMERATOR_BITS = 49,
    parameter int SCALE = 16,
    parameter int DIVISOR_BITS = 48,
    parameter int QUOTIENT_BITS = 40
) (
    input  logic                             clk,
    input  logic                             start,
    output logic                             busy,
    input  logic signed [NUMERATOR_BITS-1:0] numerator,  // never the least code
    input  logic        [  DIVISOR_BITS-1:0] divisor,
    output logic signed [ QUOTIENT_BITS-1:0] quotient
);
  // The steps yield a bit that means "too large", the quotient's magnitude, and a bit for one half.
  // If the first is set the others are wrong, but the result saturates whatever they are.
  localparam int STEPS = 1 + (QUOTIENT_BITS - 1) + 1;
  localparam int COUNT_BITS = $clog2(STEPS + 1);
  localparam int DIVIDEND_BITS = DIVISOR_BITS + STEPS;

  logic [COUNT_BITS-1:0] steps_left;
  logic negative;
  logic [DIVISOR_BITS-1:0] remainder;
  logic [STEPS-1:0] digits;  // the dividend leaves at the top as the quotient enters at the bottom

  wire sign = numerator[NUMERATOR_BITS-1];
  wire [NUMERATOR_BITS-2:0] low_bits = numerator[NUMERATOR_BITS-2:0];
  wire [NUMERATOR_BITS-2:0] magnitude = sign ? -low_bits : low_bits;

  wire [DIVISOR_BITS:0] trial = {remainder, digits[STEPS-1]};
  wire [DIVISOR_BITS:0] difference = trial - {1'b0, divisor};
  wire goes = !difference[DIVISOR_BITS];

  assign busy = steps_left != '0;

  always_ff @(posedge clk)
    if (start) begin
      steps_left <= COUNT_BITS'(STEPS);
      negative <= sign;
      {remainder, digits} <= DIVIDEND_BITS'(magnitude) << (SCALE + 1);
    end else if (busy) begin
      steps_left <= steps_left - 1'b1;
      remainder <= goes ? difference[DIVISOR_BITS-1:0] : trial[DIVISOR_BITS-1:0];
      digits <= {digits[STEPS-2:0], goes};
    end

  // A last bit for any remainder tells a true tie from a little more than one half.
  wire [STEPS+1:0] quarters = {1'b0, digits, remainder != '0};

  raster_round #(
      .EXACT_BITS(STEPS + 2), .DROP_BITS(2), .CODE_BITS(QUOTIENT_BITS), .CODE_SIGNED(1'b1)
  ) round (
      .exact(negative ? -quarters : quarters), .code(quotient)
  );
endmodule
