  -- coverage_core, as it stands in a kit's tb.vhd.
  core : entity work.coverage_core
    port map (
      clk => clk, rst => rst, idle => idle,
      in_valid => in_valid, in_ready => in_ready, in_tri => in_tri(15 downto 0),
      in_x0 => in_v0_x, in_y0 => in_v0_y, in_x1 => in_v1_x, in_y1 => in_v1_y, in_x2 => in_v2_x, in_y2 => in_v2_y,
      in_width => in_width(11 downto 0), in_height => in_height(11 downto 0),
      out_valid => out_valid, out_ready => out_ready,
      out_tri => out_tri(15 downto 0), out_x => out_x(10 downto 0), out_y => out_y(10 downto 0)
    );
