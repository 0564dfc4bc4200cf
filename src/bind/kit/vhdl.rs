//! The parts of the VHDL files that depend on the ports.

use super::ports::{Port, Ports, lines};

fn kind(port: &Port) -> &'static str {
    if port.is_signed() { "signed" } else { "unsigned" }
}

pub(super) fn holes(ports: &Ports) -> Vec<(&'static str, String)> {
    let Ports { inputs, outputs, .. } = ports;
    let signal = |port: &Port, start: &str| {
        let count =
            if port.field.count == 1 { String::new() } else { format!("{}_COUNT * ", port.constant()) };
        let range = format!("{count}{}_BITS - 1 downto 0", port.constant());
        format!("signal {} : {}({range}){start};  -- {}", port.signal, kind(port), port.comment())
    };
    let declare =
        |way: &str, p: &Port| format!("{} : {way} {}({} downto 0);", p.signal, kind(p), p.width() - 1);
    let declared = inputs.iter().map(|p| declare("out", p)).chain(outputs.iter().map(|p| declare("in ", p)));
    let unpack = inputs.iter().flat_map(|p| {
        p.slices()
            .map(|([high, low], _)| format!("{} <= {}(triangle({high} downto {low}));", p.signal, kind(p)))
    });
    let pack = outputs.iter().flat_map(|port| {
        port.slices().map(|([high, low], [top, bottom])| {
            format!("row({high} downto {low}) <= std_logic_vector({}({top} downto {bottom}));", port.signal)
        })
    });
    let print = outputs
        .iter()
        .flat_map(Port::slices)
        .map(|([high, low], _)| format!("put(row({high} downto {low}));"));
    let constants =
        ports.constants().into_iter().map(|(name, value)| format!("constant {name} : natural := {value};"));
    let mask = ports.mask().map_or("std_logic_vector'(\"1\")".into(), |mask| {
        format!("row({} downto {})", mask.field.low + mask.width() - 1, mask.field.low)
    });
    vec![
        ("vhdl_constants", lines(2, constants)),
        ("vhdl_input_signals", lines(2, inputs.iter().map(|port| signal(port, "")))),
        ("vhdl_output_signals", lines(2, outputs.iter().map(|port| signal(port, " := (others => '0')")))),
        ("vhdl_ports", lines(4, declared)),
        ("vhdl_map", lines(6, inputs.iter().chain(outputs).map(|port| format!("{0} => {0},", port.signal)))),
        ("vhdl_unpack", lines(2, unpack)),
        ("vhdl_pack", lines(2, pack)),
        ("vhdl_print", lines(8, print)),
        ("vhdl_mask", mask),
    ]
}
