-- Written by `rastergold kit`: logs rows for `rastergold check`.
-- Until an edge with `close` high the log has no end record, and cannot pass.
library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;
use work.rastergold_pkg.all;

entity rastergold_logger is
  generic (PATH : string);
  port (
    clk, valid, close : in std_logic;
    row               : in std_logic_vector(ROW_BITS - 1 downto 0);
    triangles         : in natural
  );
end entity;

architecture sim of rastergold_logger is
begin
  process
    file log               : text open write_mode is PATH;
    variable buffered      : line;
    variable rows, samples : natural := 0;

    procedure put (value : std_logic_vector) is
    begin
      write(buffered, to_hstring(to_x01(value)) & " ");
    end procedure;

    procedure put_line (words : string) is
    begin
      write(buffered, words);
      writeline(log, buffered);
    end procedure;

    procedure count (mask : std_logic_vector) is
    begin
      rows := rows + 1;
      for place in mask'range loop
        samples := samples + 1 when mask(place) = '1' and samples < natural'high else samples;
      end loop;
    end procedure;
  begin
    put_line("# rastergold trace, text version 1");
    put_line("# unit @log_unit@");
    put_line("# radix hex");
    put_line("# columns @log_columns@");
    loop
      wait until rising_edge(clk);
      exit when close = '1';
      if valid = '1' then
@vhdl_print@
        put_line("");
        count(@vhdl_mask@);
      end if;
    end loop;
    put_line("# end triangles=" & to_string(triangles) & " rows=" & to_string(rows) & " samples=" & to_string(samples));
    file_close(log);
    wait;
  end process;
end architecture;
