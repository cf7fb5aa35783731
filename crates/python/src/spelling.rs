//! Messages name commands and flags. Here they get the functions and keywords of Python instead.

/// What a message may say, and the same in Python. `#` stands for a number, or a letter in its place.
/// Where several fit, the first is taken.
const SPELLINGS: [(&str, &str); 25] = [
    ("rank3 count -c #", "counts(#)"),
    ("rank3 formula -m #", "formula(middle=#)"),
    ("rank3 value C A", "value(c, a)"),
    ("rank3 index", "indices()"),
    ("-c # --coatoms-last", "coatoms=#, coatoms_last=True"),
    ("-m # --coatoms-last", "middle=#, coatoms_last=True"),
    ("-c #", "coatoms=#"),
    ("-m #", "middle=#"),
    ("-c says", "the argument `coatoms` says"),
    ("-m says", "the argument `middle` says"),
    ("-c", "`coatoms`"),
    ("-m", "`middle`"),
    ("--all", "lattices()"),
    ("--arcs down", "arcs='down'"),
    ("--arcs up", "arcs='up'"),
    ("--coatoms-last", "coatoms_last=True"),
    ("--double-check", "double_check=True"),
    ("--mark-others", "mark_others=True"),
    ("--max-atoms #", "max_atoms=#"),
    ("--memory-limit", "memory_limit"),
    ("--no-cache", "cache=False"),
    ("--random", "random_lattices()"),
    ("--threads #", "threads=#"),
    ("--up-to #", "up_to=#"),
    ("no FILE", "no files"),
];

/// A line that offers this is left out, since Python has nothing like it.
const ONLY_A_COMMAND: &str = "`rank3 count --partial`";

pub(crate) fn for_python(message: &str) -> String {
    let lines = message.lines().filter(|line| !line.trim_start().starts_with(ONLY_A_COMMAND));
    Vec::from_iter(lines.map(respelt)).join("\n")
}

fn respelt(mut rest: &str) -> String {
    let mut text = String::new();
    while !rest.is_empty() {
        // Only whole words are looked at, so the name of a file stays as it is.
        if let Some((python, after)) =
            SPELLINGS.iter().find_map(|spelling| at_start(rest, *spelling))
        {
            text += &python;
            rest = after;
        }
        let (word, after) = rest.split_at(rest.find([' ', '`']).map_or(rest.len(), |end| end + 1));
        text += word;
        rest = after;
    }
    text
}

/// If `text` begins with the words of `command`: those of `python`, and what follows.
fn at_start<'a>(text: &'a str, (command, python): (&str, &str)) -> Option<(String, &'a str)> {
    let (argument, after) = match command.split_once('#') {
        None => ("", text.strip_prefix(command)?),
        Some((before, behind)) => {
            let text = text.strip_prefix(before)?;
            let end = text
                .find(|c: char| !c.is_ascii_digit() && !c.is_ascii_uppercase())
                .unwrap_or(text.len());
            (
                Some(&text[..end]).filter(|argument| !argument.is_empty())?,
                text[end..].strip_prefix(behind)?,
            )
        }
    };
    let ends_a_word =
        after.trim_start_matches(['.', ',', '`']).chars().next().is_none_or(|next| next == ' ');
    ends_a_word.then(|| (python.replace('#', argument), after))
}
