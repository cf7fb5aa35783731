//! The man page and shell completions, from the same definitions as `--help`.

use std::io::Write;

use clap::CommandFactory;
use clap_mangen::Man;

use crate::arguments::Arguments;
use crate::failure::{Outcome, print};

pub(crate) fn completions(shell: clap_complete::Shell) -> Outcome {
    // The library panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "rank3", &mut script);
    print(|output| Ok(output.write_all(&script)?))
}

/// One page, with a section for each command.
pub(crate) fn man_page() -> Outcome {
    let command = Arguments::command().disable_help_subcommand(true);
    let (overview, mut page) = (Man::new(command.clone()), Vec::new());
    overview.render_title(&mut page)?;
    overview.render_name_section(&mut page)?;
    overview.render_synopsis_section(&mut page)?;
    overview.render_options_section(&mut page)?;
    for each in command.get_subcommands() {
        let name = format!("rank3 {}", each.get_name());
        let section = Man::new(each.clone().bin_name(&name).disable_help_flag(true));
        let mut text = Vec::new();
        section.render_synopsis_section(&mut text)?;
        writeln!(text, ".PP\n{}.", each.get_about().unwrap_or_default())?;
        section.render_options_section(&mut text)?;
        writeln!(
            text,
            ".PP\n.nf\n{}\n.fi",
            each.get_after_help().unwrap_or_default().to_string().replace('-', "\\-")
        )?;
        writeln!(page, ".SH \"{}\"", name.to_uppercase())?;
        for line in String::from_utf8_lossy(&text).lines().filter(|line| !line.starts_with(".SH")) {
            writeln!(page, "{line}")?;
        }
    }
    print(|output| Ok(output.write_all(&page)?))
}
