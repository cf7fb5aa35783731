//! The man page and shell completions, from the same definitions as `--help`.

use std::io::Write;

use clap::CommandFactory;
use clap_mangen::Man;

use super::arguments::Arguments;

pub(super) fn completions(shell: clap_complete::Shell) -> Vec<u8> {
    // The library panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "rank3", &mut script);
    script
}

const CLOSING_SECTIONS: &str = r".SH EXIT STATUS
0 if the result is right, or marked as partial; 1 after an error; 2 if the command line
cannot be parsed.
.SH ENVIRONMENT
.TP
.B RANK3_NO_SIMD
If it is 1, rank3 uses neither its own SIMD code nor prefetching. The results are the same.
.SH FILES
.TP
.I pipeline.toml
Settings, read from the current folder if it is there.
.TP
.I $XDG_CACHE_HOME/rank3
The cache, by default in
.IR ~/.cache .
.SH SEE ALSO
The manual in the folder
.IR docs ;
J. Kohonen, Counting graded lattices of rank three that have few coatoms, arXiv:1804.03679;
nauty's genbgL.
";

/// One page, with a section for each command.
pub(super) fn man_page() -> std::io::Result<Vec<u8>> {
    let command = Arguments::command().disable_help_subcommand(true);
    let overview = Man::new(command.clone());
    let mut page = Vec::new();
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
        let examples = each.get_after_help().unwrap_or_default().to_string().replace('-', "\\-");
        writeln!(text, ".PP\n.nf\n{examples}\n.fi")?;
        writeln!(page, ".SH \"{}\"", name.to_uppercase())?;
        for line in String::from_utf8_lossy(&text).lines().filter(|line| !line.starts_with(".SH")) {
            writeln!(page, "{line}")?;
        }
    }
    page.extend_from_slice(CLOSING_SECTIONS.as_bytes());
    Ok(page)
}
