-- Plays a hex file of `rastergold export`, and refuses one that is cut off.
library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;

entity rastergold_player is
  generic (PATH : string; BITS : positive);
  port (
    clk, rst : in  std_logic;
    go       : in  std_logic;  -- a new word may be offered
    valid    : out std_logic := '0';
    ready    : in  std_logic;
    word     : out std_logic_vector(BITS - 1 downto 0) := (others => '0');
    done     : out std_logic := '0'  -- every word has been taken
  );
end entity;

architecture sim of rastergold_player is
  constant DIGITS : positive := (BITS + 3) / 4;

  function starts (whole, start : string) return boolean is
  begin
    return whole'length >= start'length and whole(whole'low to whole'low + start'length - 1) = start;
  end function;
begin
  process
    file stimulus   : text open read_mode is PATH;
    variable buffered : line;
    variable words  : natural := 0;
    variable value  : std_logic_vector(4 * DIGITS - 1 downto 0);
    variable good   : boolean;
  begin
    wait until rising_edge(clk) and rst = '0';
    loop
      assert not endfile(stimulus)
        report PATH & " is cut off after " & to_string(words) & " words" severity failure;
      readline(stimulus, buffered);
      if starts(buffered.all, "// word ") then
        assert buffered.all = "// word " & to_string(BITS) & " bits"
          report PATH & " says `" & buffered.all & "`, and this bench takes " & to_string(BITS) severity failure;
      elsif starts(buffered.all, "// end ") then
        assert buffered.all = "// end rows=" & to_string(words)
          report PATH & " says `" & buffered.all & "`, and has " & to_string(words) & " words" severity failure;
        exit;
      elsif buffered'length > 0 and not starts(buffered.all, "//") then
        good := buffered'length = DIGITS;
        if good then
          hread(buffered, value, good);
        end if;
        assert good report PATH & " is cut off or damaged after " & to_string(words) & " words" severity failure;
        words := words + 1;
        while go /= '1' loop
          wait until rising_edge(clk);
        end loop;
        valid <= '1';
        word  <= value(word'range);
        wait until rising_edge(clk) and to_x01(ready) = '1';
        valid <= '0';
      end if;
    end loop;
    done <= '1';
    wait;
  end process;
end architecture;
