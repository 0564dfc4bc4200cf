-- Connect your core here. A beat passes on a rising edge of clk with both valid and ready high.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.rastergold_pkg.all;

entity tb is
  generic (OPTIONS : string := "");
end entity;

architecture sim of tb is
  signal clk, rst : std_logic;  -- rst is high for the first cycles
  signal idle : std_logic;  -- from the core: all its output has left. If it has no such port, assign '1'.

  -- Triangles, to the core. Positions are @position@.
  signal in_valid, in_ready : std_logic;
@vhdl_input_signals@

  -- From the core: a beat for each @unit@. If it has no ready port, make with STALL=0.
  -- A narrower port can drive a slice, since the other bits stay 0.
  signal out_valid, out_ready : std_logic;
@vhdl_output_signals@
begin
  bench : entity work.rastergold_bench
    generic map (OPTIONS => OPTIONS)
    port map (
      clk => clk, rst => rst,
      in_valid => in_valid, in_ready => in_ready, out_valid => out_valid, out_ready => out_ready,
@vhdl_map@
      idle => idle
    );

  -- Put your core in the place of the last line, as in
  --   core : entity work.my_core port map (clk => clk, ax => std_logic_vector(@first_input@), ...);
  assert false report "no core is connected: put yours in the place of this line of tb.vhd" severity failure;
end architecture;
