-- A coverage-only rasterizer: snapped triangles in, covered pixels out, in rows (WALK-3).
--
-- One sample at the pixel's centre, top-left ties, y down, no culling. Comments cite the rules of
-- docs/spec/. The default generics are the profile coverage_core.toml.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity coverage_core is
  generic (
    POS_INT  : integer range 2 to 31 := 12;  -- position.format
    POS_FRAC : integer range 1 to 16 := 4;   -- the centre is on the grid: shift is 0 (SAMPLE-4)
    TRI_BITS : positive              := 16
  );
  port (
    clk  : in  std_logic;
    rst  : in  std_logic;  -- synchronous
    idle : out std_logic;  -- every pixel of every triangle taken so far has left

    -- A triangle and the screen's size, taken together when both valid and ready are high.
    in_valid            : in  std_logic;
    in_ready            : out std_logic;
    in_tri              : in  unsigned(TRI_BITS - 1 downto 0);
    in_x0, in_x1, in_x2 : in  signed(POS_INT + POS_FRAC - 1 downto 0);
    in_y0, in_y1, in_y2 : in  signed(POS_INT + POS_FRAC - 1 downto 0);
    in_width, in_height : in  unsigned(POS_INT - 1 downto 0);

    -- A covered pixel.
    out_valid    : out std_logic;
    out_ready    : in  std_logic;
    out_tri      : out unsigned(TRI_BITS - 1 downto 0);
    out_x, out_y : out unsigned(POS_INT - 2 downto 0)
  );
end entity;

architecture rtl of coverage_core is
  constant POS_BITS : positive := POS_INT + POS_FRAC;

  subtype position_t is signed(POS_BITS - 1 downto 0);
  subtype coefficient_t is signed(POS_BITS downto 0);     -- WIDTH-1
  subtype edge_value_t is signed(2 * POS_BITS downto 0);  -- WIDTH-1, for the area too
  subtype size_t is unsigned(POS_INT - 1 downto 0);
  subtype pixel_t is signed(POS_INT downto 0);            -- holds any vertex's pixel, and any size

  type positions_t is array (0 to 2) of position_t;

  type span_t is record
    first, last : pixel_t;
  end record;

  type edge_t is record
    a, b         : coefficient_t;
    at_row_start : edge_value_t;
    at_pixel     : edge_value_t;
  end record;
  type edges_t is array (0 to 2) of edge_t;

  constant HALF_PIXEL : position_t := to_signed(2 ** (POS_FRAC - 1), POS_BITS);  -- SAMPLE-1

  -- SETUP-1
  function doubled_area (x, y : positions_t) return edge_value_t is
    constant x0 : coefficient_t := resize(x(0), coefficient_t'length);
    constant y0 : coefficient_t := resize(y(0), coefficient_t'length);
  begin
    return resize((x(1) - x0) * (y(2) - y0) - (x(2) - x0) * (y(1) - y0), edge_value_t'length);
  end function;

  -- SETUP-4 (`samples`) and SETUP-5, along one axis.
  function box (v : positions_t; size : size_t) return span_t is
    constant lo : coefficient_t := resize(minimum(v(0), minimum(v(1), v(2))), coefficient_t'length);
    constant hi : coefficient_t := resize(maximum(v(0), maximum(v(1), v(2))), coefficient_t'length);
    -- On the grid, ceil(lo - half a pixel) is floor(lo + half a pixel - one step).
    constant first : pixel_t := resize(shift_right(lo + HALF_PIXEL - 1, POS_FRAC), pixel_t'length);
    constant last  : pixel_t := resize(shift_right(hi - HALF_PIXEL, POS_FRAC), pixel_t'length);
  begin
    return (first => maximum(first, to_signed(0, pixel_t'length)),
            last  => minimum(last, signed('0' & size) - 1));
  end function;

  function centre (pixel : pixel_t) return coefficient_t is
  begin
    return shift_left(resize(pixel, coefficient_t'length), POS_FRAC) + HALF_PIXEL;
  end function;

  -- SETUP-3 for the edge from p to q, and COVER-1 at a pixel. C is -(A px + B py).
  function edge_between (px, py, qx, qy : position_t; flip : boolean; x, y : pixel_t)
    return edge_t is
    variable a, b  : coefficient_t;
    variable value : edge_value_t;
  begin
    a := resize(py, a'length) - qy;
    b := resize(qx, b'length) - px;
    if flip then
      a := -a;
      b := -b;
    end if;
    value := resize(a * (centre(x) - px) + b * (centre(y) - py), value'length);
    return (a => a, b => b, at_row_start => value, at_pixel => value);
  end function;

  -- COVER-4, with TIE-1.
  function passes (edge : edge_t) return boolean is
    constant owned : boolean := edge.a > 0 or (edge.a = 0 and edge.b > 0);
  begin
    return edge.at_pixel > 0 or (edge.at_pixel = 0 and owned);
  end function;

  -- How much an edge value grows over one pixel.
  function step (coefficient : coefficient_t) return edge_value_t is
  begin
    return shift_left(resize(coefficient, edge_value_t'length), POS_FRAC);
  end function;

  type phase_t is (WAITING, SETUP, WALK);
  signal phase : phase_t;

  signal number         : unsigned(TRI_BITS - 1 downto 0);
  signal vx, vy         : positions_t;
  signal columns, rows  : span_t;
  signal edges          : edges_t;
  signal x, y           : pixel_t;
begin
  in_ready <= not rst when phase = WAITING else '0';
  idle     <= not out_valid when phase = WAITING else '0';

  process (clk)
    variable area : edge_value_t;
  begin
    if rising_edge(clk) then
      if out_ready then
        out_valid <= '0';
      end if;

      case phase is
        when WAITING =>
          if in_valid then
            number  <= in_tri;
            vx      <= (in_x0, in_x1, in_x2);
            vy      <= (in_y0, in_y1, in_y2);
            columns <= box((in_x0, in_x1, in_x2), in_width);
            rows    <= box((in_y0, in_y1, in_y2), in_height);
            phase   <= SETUP;
          end if;

        when SETUP =>
          area := doubled_area(vx, vy);
          for k in edges'range loop
            edges(k) <= edge_between(vx((k + 1) mod 3), vy((k + 1) mod 3),
                                     vx((k + 2) mod 3), vy((k + 2) mod 3),
                                     area < 0, columns.first, rows.first);
          end loop;
          x <= columns.first;
          y <= rows.first;
          if area = 0 or columns.first > columns.last or rows.first > rows.last then
            phase <= WAITING;  -- SETUP-6
          else
            phase <= WALK;
          end if;

        when WALK =>
          if out_ready or not out_valid then
            if passes(edges(0)) and passes(edges(1)) and passes(edges(2)) then
              out_valid <= '1';
              out_tri   <= number;
              out_x     <= unsigned(x(out_x'range));
              out_y     <= unsigned(y(out_y'range));
            end if;

            if x /= columns.last then
              x <= x + 1;
              for k in edges'range loop
                edges(k).at_pixel <= edges(k).at_pixel + step(edges(k).a);
              end loop;
            elsif y /= rows.last then
              x <= columns.first;
              y <= y + 1;
              for k in edges'range loop
                edges(k).at_row_start <= edges(k).at_row_start + step(edges(k).b);
                edges(k).at_pixel     <= edges(k).at_row_start + step(edges(k).b);
              end loop;
            else
              phase <= WAITING;
            end if;
          end if;
      end case;

      if rst then
        phase     <= WAITING;
        out_valid <= '0';
      end if;
    end if;
  end process;
end architecture;
