// Traversal (WALK-5): the tiles that overlap the box, in rows; in each tile that is not
// rejected, the quads that overlap the box, in rows. Tiles are anchored to the screen (WALK-2).
module raster_walk #(
    parameter int QUAD_BITS = 14,
    parameter int TILE_LOG2 = 3
) (
    input  logic                 clk, rst,
    input  logic                 start,
    output logic                 busy,
    // The box, in quads, held from `start` until `busy` falls.
    input  logic [QUAD_BITS-1:0] first_x, last_x, first_y, last_y,
    output logic [QUAD_BITS-1:0] quad_x, quad_y,
    // For one cycle on entering a tile, the walk asks whether to skip it.
    output logic                 testing_tile,
    input  logic                 tile_rejected,
    // It then stays on each quad until `quad_done`.
    output logic                 testing_quad,
    input  logic                 quad_done
);
  // The bits of a quad's coordinate that give its place inside its tile.
  localparam logic [QUAD_BITS-1:0] INSIDE = QUAD_BITS'((1 << (TILE_LOG2 - 1)) - 1);

  typedef enum logic [1:0] {IDLE, TILE, QUAD} phase_t;
  phase_t phase;
  assign busy = phase != IDLE;
  assign testing_tile = phase == TILE;
  assign testing_quad = phase == QUAD;

  // The current tile, in quads, and the part of it that is in the box (WALK-1).
  wire [QUAD_BITS-1:0] tile_left = quad_x & ~INSIDE, tile_right = quad_x | INSIDE;
  wire [QUAD_BITS-1:0] tile_top = quad_y & ~INSIDE, tile_bottom = quad_y | INSIDE;
  wire [QUAD_BITS-1:0] left = tile_left == (first_x & ~INSIDE) ? first_x : tile_left;
  wire [QUAD_BITS-1:0] top = tile_top == (first_y & ~INSIDE) ? first_y : tile_top;

  wire last_quad_column = quad_x == tile_right || quad_x == last_x;
  wire last_quad_row = quad_y == tile_bottom || quad_y == last_y;
  wire last_tile_column = tile_right == (last_x | INSIDE);
  wire last_tile_row = tile_bottom == (last_y | INSIDE);
  wire tile_done = testing_tile ? tile_rejected : quad_done && last_quad_column && last_quad_row;

  always_ff @(posedge clk)
    if (rst) phase <= IDLE;
    else if (start) begin
      phase <= TILE;
      {quad_x, quad_y} <= {first_x, first_y};
    end else if (tile_done) begin
      phase <= TILE;
      if (!last_tile_column) {quad_x, quad_y} <= {tile_right + 1'b1, top};
      else if (!last_tile_row) {quad_x, quad_y} <= {first_x, tile_bottom + 1'b1};
      else phase <= IDLE;
    end else if (testing_tile) phase <= QUAD;
    else if (quad_done) begin
      if (!last_quad_column) quad_x <= quad_x + 1'b1;
      else {quad_x, quad_y} <= {left, quad_y + 1'b1};
    end
endmodule
