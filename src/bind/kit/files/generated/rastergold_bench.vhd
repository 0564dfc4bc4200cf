-- Written by `rastergold kit`: all of the bench but the core. `make help` explains the options.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.rastergold_pkg.all;

entity rastergold_bench is
  generic (OPTIONS : string := "");  -- as in "+stimulus=build/stimulus.hex +stall=0"
  port (
    clk       : out std_logic := '0';
    rst       : out std_logic := '1';
    in_valid  : out std_logic;
    in_ready  : in  std_logic;
    out_valid : in  std_logic;
    out_ready : out std_logic;
@vhdl_ports@
    idle      : in  std_logic
  );
end entity;

architecture sim of rastergold_bench is
  constant SEED     : natural := rastergold_option(OPTIONS, "stall_seed", 1);
  constant STALL    : natural := rastergold_option(OPTIONS, "stall", 30);
  constant SETTLE   : natural := rastergold_option(OPTIONS, "quiet", 1000);
  constant TIMEOUT  : natural := rastergold_option(OPTIONS, "timeout", 1000000);
  constant MAX_ROWS : natural := rastergold_option(OPTIONS, "max_rows", 2000000000);

  signal triangle                 : std_logic_vector(TRIANGLE_BITS - 1 downto 0);
  signal row                      : std_logic_vector(ROW_BITS - 1 downto 0);
  signal may_offer, played, gives : std_logic;
  signal close                    : std_logic := '0';
  signal triangles                : natural;
begin
@vhdl_unpack@
@vhdl_pack@

  clk   <= not clk after 5 ns;
  gives <= not rst and out_valid and out_ready;

  in_pacer : entity work.rastergold_pacer
    generic map (SEED, 16#243f6a88#, STALL) port map (clk, rst, may_offer);
  out_pacer : entity work.rastergold_pacer
    generic map (SEED, 16#13198a2e#, STALL) port map (clk, rst, out_ready);
  player : entity work.rastergold_player
    generic map (rastergold_option(OPTIONS, "stimulus", "build/stimulus.hex"), TRIANGLE_BITS)
    port map (clk, rst, go => may_offer, valid => in_valid, ready => in_ready, word => triangle, done => played);
  logger : entity work.rastergold_logger
    generic map (rastergold_option(OPTIONS, "log", "build/design.log"))
    port map (clk, valid => gives, close => close, row => row, triangles => triangles);

  process
    variable taken, rows : natural := 0;
    variable quiet       : natural := 0;  -- cycles since the core seemed to finish
    variable silent      : natural := 0;  -- cycles since it took a triangle or gave a sample

    procedure refuse (happened : boolean; problem : string) is
    begin
      assert not happened
        report problem & " after taking " & to_string(taken) & " triangles and giving " & to_string(rows)
          & " rows: in_valid=" & to_string(in_valid) & " in_ready=" & to_string(in_ready)
          & " out_valid=" & to_string(out_valid) & " idle=" & to_string(idle)
        severity failure;
    end procedure;
  begin
    for cycle in 1 to 8 loop
      wait until rising_edge(clk);
    end loop;
    rst <= '0';

    while quiet <= SETTLE loop
      wait until rising_edge(clk);
      refuse(is_x(in_ready) or is_x(out_valid) or is_x(idle), "a handshake signal is x or z");
      quiet  := quiet + 1 when played and idle and not out_valid else 0;
      silent := silent + 1 when quiet = 0 else silent;
      if in_valid and in_ready then
        taken  := taken + 1;
        silent := 0;
      end if;
      if gives = '1' and (or @vhdl_mask@) /= '0' then
        rows   := rows + 1;
        silent := 0;
      end if;
      refuse(silent > TIMEOUT, "the core hangs");
      refuse(rows > MAX_ROWS, "the core's output does not end");
    end loop;

    -- Clipping makes the scene's count differ from that of the words.
    triangles <= rastergold_option(OPTIONS, "triangles", taken);
    close     <= '1';
    wait until rising_edge(clk);
    wait until falling_edge(clk);
    std.env.finish;
  end process;
end architecture;
