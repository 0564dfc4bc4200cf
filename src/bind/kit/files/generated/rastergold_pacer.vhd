-- Random back-pressure. Stretches of 64 cycles have no stalls, STALL percent of them, or nothing else.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity rastergold_pacer is
  generic (SEED, SALT, STALL : natural);
  port (
    clk, rst : in  std_logic;
    go       : out std_logic := '0'
  );
end entity;

architecture sim of rastergold_pacer is
begin
  process (clk)
    variable dice           : unsigned(31 downto 0) := (to_unsigned(SEED, 31) xor to_unsigned(SALT, 31)) & '1';
    variable cycle, percent : natural := 0;
  begin
    if rising_edge(clk) and rst = '0' then
      go <= '1' when to_integer(dice(15 downto 0)) mod 100 >= percent else '0';
      cycle := (cycle + 1) mod 64;
      if cycle = 0 then
        percent := 0 when STALL = 0 or dice(31 downto 29) < 2 else 100 when dice(31 downto 29) = 7 else STALL;
      end if;
      dice := dice xor shift_left(dice, 13);  -- xorshift32
      dice := dice xor shift_right(dice, 17);
      dice := dice xor shift_left(dice, 5);
    end if;
  end process;
end architecture;
