-- Written by `rastergold kit`: the layout of the hex words of triangles (IN_) and of rows (OUT_).
-- A field is BITS wide and starts at LSB. Where a column has COUNT values, value n starts at LSB - n * BITS.
library ieee;
use ieee.std_logic_1164.all;

package rastergold_pkg is
@vhdl_constants@

  -- The value of `+name=value` among options that are parted by spaces, or else `fallback`.
  function rastergold_option (options, name, fallback : string) return string;
  function rastergold_option (options, name : string; fallback : integer) return integer;
end package;

package body rastergold_pkg is
  function rastergold_option (options, name, fallback : string) return string is
    constant padded : string(1 to options'length + 2) := " " & options & " ";
    constant key    : string := " +" & name & "=";
  begin
    for first in 1 + key'length to padded'high loop
      if padded(first - key'length to first - 1) = key then
        for last in first to padded'high loop
          if padded(last) = ' ' then
            return padded(first to last - 1);
          end if;
        end loop;
      end if;
    end loop;
    return fallback;
  end function;

  function rastergold_option (options, name : string; fallback : integer) return integer is
  begin
    return integer'value(rastergold_option(options, name, integer'image(fallback)));
  end function;
end package body;
