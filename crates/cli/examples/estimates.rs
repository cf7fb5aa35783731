//! Prints each method's estimate beside the time that it takes, as a Markdown table.
//!
//! Every count starts cold, on one thread. The arguments are questions, such as `"value 2 8 8 2"`,
//! `"formula 3 10 _"`, `"totals 20"` or `"spaces 14"`; a value or the totals may end in a class. Without any, it takes
//! those of the manual.

#[path = "../tests/library/rivals.rs"]
mod rivals;

use std::error::Error;
use std::time::{Duration, Instant};

use rank3::Pipeline;
use rank3_aggregator::OpenSizes;
use rank3_context::Settings;
use rank3_solver::Question;

const QUESTIONS: [&str; 35] = [
    "value 14 14",
    "value 15 15",
    "spaces 14",
    "spaces 15",
    "totals 20",
    "totals 21",
    "totals 22",
    "value 20 8 20",
    "value 9 9 9",
    "value 5 9 9",
    "value 3 10 100",
    "value 4 10 13",
    "value 5 12 9",
    "value 6 10 7",
    "value 5 6 6 6",
    "value 2 8 8 2",
    "value 3 3 7 7 3",
    "value 3 6 6 6 3",
    "value 5 5 5 5 5 5 5",
    "value 4 16 2 16 4",
    "value 6 6 6 7",
    "formula 6 _ 7",
    "formula 7 _ 7",
    "formula 5 9 _",
    "formula 5 6 7 _",
    "value 6 9 7 4 semimodular",
    "value 11 12 6 semimodular",
    "value 4 11 15 10 4 modular",
    "value 6 20 19 6 modular",
    "value 24 13 geometric",
    "value 4 7 9 10 11 11 11 11 10 9 7 4 distributive",
    "totals 25 semimodular",
    "totals 34 modular",
    "totals 62 distributive",
    "totals 37 geometric",
];

/// A rival is timed too, unless its estimate is above this, or so many times that of the winner.
const LONGEST_RIVAL: Duration = Duration::from_secs(70);
const MOST_TIMES_SLOWER: u32 = 10;

fn question(text: &str) -> Option<Question> {
    let (command, sizes) = text.split_once(' ')?;
    let class = sizes.rsplit(' ').next()?.parse().ok();
    let sizes = if class.is_some() { sizes.rsplit_once(' ')?.0 } else { sizes };
    let levels = sizes.split(' ').map(|size| size.parse().ok());
    Some(match command {
        "value" => Question::Value(levels.collect::<Option<_>>()?, class),
        "formula" => Question::Formula(OpenSizes::from_levels(levels)?),
        "totals" => Question::TotalsByRank { elements: sizes.parse().ok()?, class },
        "spaces" => Question::LinearSpaces { points: sizes.parse().ok()?, labelled: false },
        _ => return None,
    })
}

fn cold() -> Pipeline<'static> {
    let mut settings = Settings::default();
    settings.cache = false;
    settings.threads = 1;
    Pipeline::new(settings, &())
}

fn main() -> Result<(), Box<dyn Error>> {
    let given = Vec::from_iter(std::env::args().skip(1));
    let texts = if given.is_empty() { QUESTIONS.map(String::from).into() } else { given };
    println!("| question | method | estimate, s | time, s | rivals: estimate, time |");
    println!("|---|---|---|---|---|");
    let mut close = 0;
    let mut well_chosen = 0;
    for text in &texts {
        let question = question(text).ok_or_else(|| format!("{text:?} is no question"))?;
        let start = Instant::now();
        let mut offers = rivals::rivals(cold().context(), &question, 1)?.into_iter();
        let winner = offers.next().ok_or("a ranking is not empty")?;
        let method = winner.method().to_owned();
        let estimate = winner.time();
        let counts = winner.carry_out(cold().context())?;
        let time = start.elapsed();

        let mut best = time;
        let mut rivals = Vec::new();
        for rival in offers {
            let mut text = format!("{}: {:.1}", rival.method(), rival.time().as_secs_f64());
            if rival.time() <= LONGEST_RIVAL.min(estimate * MOST_TIMES_SLOWER) {
                let start = Instant::now();
                (rival.carry_out(cold().context())? == counts)
                    .then_some(())
                    .ok_or("two methods disagree")?;
                best = best.min(start.elapsed());
                text += &format!(", {:.1}", start.elapsed().as_secs_f64());
            }
            rivals.push(text);
        }
        close += usize::from(estimate <= 3 * time && time <= 3 * estimate);
        well_chosen += usize::from(time <= 3 * best);
        let [estimate, time] = [estimate, time].map(|time| time.as_secs_f64());
        println!("| `{text}` | {method} | {estimate:.1} | {time:.1} | {} |", rivals.join("; "));
    }
    println!("\nOf {}, {close} are estimated within a factor 3,", texts.len());
    println!("and {well_chosen} take at most 3 times as long as the best method that was timed.");
    Ok(())
}
