//! The parts of the SystemVerilog files that depend on the ports.

use super::ports::{Port, Ports, lines};

pub(super) fn holes(ports: &Ports) -> Vec<(&'static str, String)> {
    let Ports { inputs, outputs, .. } = ports;
    let sign = |port: &Port| if port.is_signed() { "signed " } else { "" };
    let wire = |port: &Port| {
        let count = if port.field.count == 1 { String::new() } else { format!("{}_COUNT*", port.constant()) };
        format!(
            "wire {}[{count}{}_BITS-1:0] {};  // {}",
            sign(port),
            port.constant(),
            port.signal,
            port.comment()
        )
    };
    let declare = |direction: &str, p: &Port| {
        format!("{direction} logic {}[{}:0] {},", sign(p), p.width() - 1, p.signal)
    };
    let declared =
        inputs.iter().map(|p| declare("output", p)).chain(outputs.iter().map(|p| declare("input ", p)));
    let unpack = inputs.iter().flat_map(|port| {
        port.slices().map(|([high, low], _)| format!("assign {} = triangle[{high}:{low}];", port.signal))
    });
    let pack = outputs.iter().flat_map(|port| {
        let part = |[high, low]: [usize; 2]| {
            if port.field.count == 1 { String::new() } else { format!("[{high}:{low}]") }
        };
        port.slices().map(move |([high, low], own)| {
            format!("assign row[{high}:{low}] = {}{};", port.signal, part(own))
        })
    });
    let print = outputs.iter().flat_map(|port| {
        port.slices().map(|([high, low], _)| match port.field.signed {
            true => format!("$signed(row[{high}:{low}])"),
            false => format!("row[{high}:{low}]"),
        })
    });
    // Short calls, since simulators limit the length of one.
    let print: Vec<String> = print.collect();
    let calls = print.chunks(4).enumerate().map(|(n, values)| {
        let end = if 4 * (n + 1) < print.len() { " " } else { "\\n" };
        format!("$fwrite(file, \"{}{end}\", {});", vec!["%0d"; values.len()].join(" "), values.join(", "))
    });
    let constants =
        ports.constants().into_iter().map(|(name, value)| format!("localparam int {name} = {value};"));
    let mask = ports
        .mask()
        .map_or("1'b1".into(), |m| format!("row[{}:{}]", m.field.low + m.width() - 1, m.field.low));
    vec![
        ("sv_constants", lines(2, constants)),
        ("sv_input_wires", lines(2, inputs.iter().map(wire))),
        ("sv_output_wires", lines(2, outputs.iter().map(wire))),
        ("sv_ports", lines(4, declared)),
        ("sv_unpack", lines(2, unpack)),
        ("sv_pack", lines(2, pack)),
        ("sv_print", lines(6, calls)),
        ("sv_mask", mask),
        ("first_input", inputs.iter().find(|p| p.field.name != "tri").unwrap_or(&inputs[0]).signal.clone()),
    ]
}
