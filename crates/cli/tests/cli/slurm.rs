//! Submitting, with scripts in place of Slurm's commands. `scripts/slurm-test` has the real Slurm.

use crate::support::{Place, assert_published, root};

/// Keeps the arguments, script and environment of job N in `N.arguments`, `N.job` and `N.variables`,
/// its tasks in `queue`, and the name of its script in `scripts`.
/// Like a cluster, it takes no more jobs than the file `limit` says.
/// Of several clusters, it takes the first for odd N and the last for even N.
const SBATCH: &str = r#"
id=$(($(cat last 2> /dev/null || echo 0) + 1)) tasks=N/A clusters=${SBATCH_CLUSTERS:-$SLURM_CLUSTERS}
for option; do
    if [[ $option =~ ^--array=0-?([0-9]*) ]]; then tasks=$(seq 0 "${BASH_REMATCH[1]:-0}"); fi
    if [[ $option == --clusters=* ]]; then clusters=${option#*=}; fi
done
if (($(cat queue - <<< "$tasks" | wc -l) > $(cat limit))); then
    echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1
fi
if ((id % 2)); then cluster=${clusters%%,*}; else cluster=${clusters##*,}; fi
printf '%s\n' "$@" > $id.arguments; cp "${!#}" $id.job; env > $id.variables; echo "$id ${!#}" >> scripts
printf "$id %s\n" $tasks >> queue$cluster; echo $id > last; echo "$id${cluster:+;$cluster}""#;

/// How squeue and scancel begin. They refuse the variables that would mislead the real ones.
const FIND_QUEUE: &str = r#"
if env | grep -e ^SQUEUE_ -e ^SCANCEL_ -e ^SLURM_CLUSTERS= >&2; then exit 1; fi
queue=queue
for option; do
    if [[ $option == --clusters=* ]]; then queue=queue${option#*=}; fi
done"#;

/// Runs all that is queued, in order.
const DRAIN: &str =
    "while read -r id task; do SLURM_ARRAY_TASK_ID=$task sh $id.job; done < queue; : > queue";

fn cluster(limit: usize, settings: &str) -> Place {
    let place = Place::new();
    place.write("pipeline.toml", format!("[slurm]\n{settings}"));
    place.write("limit", limit.to_string());
    place.write("queue", "");
    place.script("bin/sbatch", SBATCH);
    let list = "awk '{ print $1, $2, (NF > 2 ? $3 : \"PENDING\") }' $queue";
    let list = format!("if [[ $* == *%o* ]]; then cat scripts; else {list}; fi");
    place.script("bin/squeue", &format!("{FIND_QUEUE}; {list}"));
    let cancel = "grep -v \"^${!#} \" $queue > rest; mv rest $queue";
    place.script("bin/scancel", &format!("{FIND_QUEUE}; {cancel}"));
    place
}

fn has_argument(place: &Place, job: usize, argument: &str) -> bool {
    place.read(&format!("{job}.arguments")).lines().any(|line| line == argument)
}

#[test]
fn settings_become_options_and_stay_text() {
    let settings = "account = 'a b; $(c)'\ntime = '30'\nmax_array_size = 4\nmax_running = 2\noptions = ['--qos=x']";
    let place = cluster(9, settings);
    place.ok(r#"rank3 run --submit -c 7 --parts 6 --threads 8 --dir "it's \$(here)""#);
    for argument in
        ["--account=a b; $(c)", "--time=30", "--qos=x", "--cpus-per-task=8", "--array=0-3%2"]
    {
        assert!(has_argument(&place, 1, argument), "{argument}");
    }
    assert!(
        has_argument(&place, 2, "--array=0-1%2")
            && has_argument(&place, 3, "--dependency=afterany:1:2")
    );
    place.ok(DRAIN);
    assert_published(7, &place.read("it's $(here)/counts.txt"));
}

#[test]
fn a_task_does_several_parts_and_nothing_is_queued_twice() {
    let place = cluster(5, "max_jobs = 5");
    let submit = "rank3 run --submit -c 7 --fused --parts 30";
    place.ok(submit);
    let queue = place.read("queue");
    assert_eq!(queue.lines().count(), 5);
    assert!(place.ok(submit).contains("from before"));
    assert_eq!(place.read("queue"), queue);

    // One task is cancelled, and its place is all that there is for its parts.
    place.ok(&format!("grep -v -x '1 2' queue > rest; mv rest queue; {submit}"));
    assert_eq!(place.read("queue"), "1 0\n1 1\n1 3\n3 0\n4 N/A\n");
    assert!(has_argument(&place, 4, "--dependency=afterany:1:3"));
    place.ok(DRAIN);
    assert_published(7, &place.read("runs/c7/counts.txt"));
}

#[test]
fn a_merge_with_other_arguments_replaces_the_pending_one() {
    let place = cluster(9, "");
    // The name of the program is also that of a function in the jobs' scripts.
    let submit = "RANK3=rank3 rank3 run --submit -c 6 --parts 2";
    place.ok(&format!("{submit}; {submit} --double-check; {submit} --double-check"));
    assert_eq!(place.read("queue"), "1 0\n1 1\n3 N/A\n");
    place.ok(DRAIN);
    assert_eq!(place.json("runs/c6/summary.json")["double_check"], true);
}

#[test]
fn scancel_may_fail_only_for_a_merge_that_has_just_ended() {
    let place = cluster(9, "");
    place.ok("rank3 run --submit -c 6 --parts 2");
    let submit = "rank3 run --submit -c 6 --parts 2 --double-check";
    place.script("bin/scancel", "exit 1");
    place.refused(submit, &["scancel failed"]);
    place.script("bin/scancel", "grep -v N/A queue > rest; mv rest queue; exit 1");
    assert!(place.ok(submit).contains("merge job 3"));
}

#[test]
fn a_submission_that_fails_half_way_says_what_is_queued() {
    let place = cluster(6, "max_array_size = 4");
    let submit = "rank3 run --submit -c 6 --parts 8";
    place.refused(
        submit,
        &["QOSMaxSubmit", "array job 1: 4 tasks", "same command again", "max_jobs"],
    );
    place.ok(&format!("echo 9 > limit; {submit}"));
    assert_eq!(place.read("queue").lines().count(), 9);
    place.ok(DRAIN);
    assert_published(6, &place.read("runs/c6/counts.txt"));
}

#[test]
fn options_that_would_hide_or_change_a_job_are_refused_before_any_is_queued() {
    let place = cluster(9, "");
    // From the manual of sbatch 22.05, in full and shortened.
    let long = "--quiet --qui --test-only --test --wait --help --usage --version --vers --wrap=true \
                --array=0-3 --arr=1 --chdir=/ --ch=.. --uid=7 --";
    for option in long.split(' ').chain(["-Q", "-vQ", "-W", "-a0-3", ":"]) {
        place.write("pipeline.toml", format!("[slurm]\noptions = ['--qos=x', '{option}']"));
        place.refused("rank3 run --submit -c 5 --parts 2", &[&format!("{option:?}"), "sbatch"]);
    }
    assert_eq!(place.read("queue"), "");
    let harmless = "'--wait-all-nodes=1', '--verbose', '--hold', '--use-min-nodes', '--comment'";
    place.write("pipeline.toml", format!("[slurm]\noptions = [{harmless}]"));
    place.ok("rank3 run --submit -c 5 --parts 2");
    // The last lacks its value, and must not take what makes the array or holds the merge back.
    assert!(place.read("1.arguments").contains("--comment\n--parsable\n--array=0-1\n"));
    assert!(place.read("2.arguments").contains("--comment\n--parsable\n--dependency=afterany:1\n"));
}

#[test]
fn a_job_that_sbatch_does_not_name_is_found_in_the_queue() {
    let timeout = "echo 'Socket timed out on send/recv operation' >&2; exit 1";
    for answer in ["true", "echo 'Welcome to the cluster'", timeout] {
        let place = cluster(9, "max_array_size = 2");
        place.script("bin/sbatch", &format!("({SBATCH}) > /dev/null; {answer}"));
        let submit = "rank3 run --submit -c 6 --parts 3";
        place.ok(&format!("{submit}; {submit}"));
        assert_eq!(place.read("queue"), "1 0\n1 1\n2 0\n3 N/A\n");
        assert!(has_argument(&place, 3, "--dependency=afterany:1:2"));
    }
}

#[test]
fn a_job_that_cannot_be_recorded_is_cancelled() {
    let place = cluster(9, "");
    place.script(
        "bin/sbatch",
        &format!(r#"{SBATCH}; jobs=$(dirname "${{!#}}"); rm -r "$jobs"; : > "$jobs""#),
    );
    place.refused("rank3 run --submit -c 6 --parts 2", &["Nothing is queued"]);
    assert_eq!((place.read("last"), place.read("queue")), ("1\n".into(), String::new()));
}

#[test]
fn a_refusal_gets_the_hint_that_fits_it_or_none() {
    let place = cluster(9, "");
    // The words are those of Slurm 22.05.
    let cases = [
        ("AssocMaxSubmitJobLimit", Some("lower max_jobs")),
        ("Batch job submission failed: Resource temporarily unavailable", Some("lower max_jobs")),
        ("Unable to create job record, try again", Some("lower max_jobs")),
        ("Invalid job array specification", Some("lower max_array_size")),
        ("Invalid account or account/partition combination specified", Some("Check account")),
        ("Invalid partition name specified", Some("Check partition")),
        ("QOSMaxWallDurationPerJobLimit", Some("Check time")),
        ("Memory specification can not be satisfied", Some("Check memory")),
        ("unrecognized option --memory=4G", Some("Check options")),
        ("Invalid --time-min specification", None),
        ("Unable to contact slurm controller (connect failure)", None),
    ];
    // A queue that was full for a moment is not the cause of what follows.
    let retry = "Slurm temporarily unable to accept job, sleeping and retrying";
    for (refusal, hint) in cases {
        let refuse = format!("printf 'sbatch: error: %s\\n' '{retry}' '{refusal}' >&2; exit 1");
        place.script("bin/sbatch", &refuse);
        let errors = String::from_utf8(place.run("rank3 run --submit -c 5").stderr).unwrap();
        let hints = Vec::from_iter(errors.lines().filter(|line| line.contains("pipeline.toml")));
        assert!(errors.contains(refusal) && hints.len() == hint.iter().len(), "{errors}");
        assert!(errors.contains(hint.unwrap_or_default()), "{errors}");
    }
}

#[test]
fn a_command_that_writes_without_end_is_stopped() {
    let place = cluster(9, "");
    for flood in ["yes 'Cancel? [y/n]'", "yes 'Cancel? [y/n]' >&2"] {
        place.script("bin/sbatch", &format!("{flood}; while :; do :; done"));
        place.refused("rank3 run --submit -c 5", &["sbatch", "without end"]);
    }
}

#[test]
fn the_environment_misleads_neither_us_nor_the_jobs() {
    let place = cluster(9, "");
    let unwanted = "SLURM_MEM_PER_NODE=9000 SLURM_CPUS_PER_TASK=64 SBATCH_WAIT=1 SBATCH_ARRAY_INX=0-3 SLURM_EXIT_ERROR=0";
    let variables = "SBATCH_WAIT_ALL_NODES=1 SQUEUE_PARTITION=other SCANCEL_INTERACTIVE=true";
    let submit = format!("{unwanted} {variables} rank3 run --submit -c 6 --parts 2");
    place.ok(&format!("{submit}; {submit} --double-check"));
    assert_eq!(place.read("queue"), "1 0\n1 1\n3 N/A\n");
    let passed = place.read("1.variables");
    assert!(passed.contains("SBATCH_WAIT_ALL_NODES=1"));
    assert!(unwanted.split(' ').all(|variable| !passed.contains(variable)));
}

#[test]
fn jobs_that_have_ended_are_not_waited_for() {
    let place = cluster(9, "");
    let submit = "rank3 run --submit -c 6 --parts 4";
    place.ok(submit);
    place.write(
        "queue",
        "1 0 COMPLETING\n1 1 RUNNING\n1 2 CANCELLED\n1 3 SUSPENDED\n2 N/A COMPLETING\n",
    );
    place.ok(submit);
    assert!(place.read("3.job").contains("0) parts='0' ;;\n    1) parts='2' ;;\nesac"));
    assert!(has_argument(&place, 4, "--dependency=afterany:1:3"));

    // One that was only pre-empted comes back, and is still known as ours.
    place.write("queue", "1 0 COMPLETING\n");
    place.ok(submit);
    place.write("queue", "1 0 PENDING\n");
    assert!(place.ok(submit).contains("array job 1: 1 tasks, for 1 parts, from before"));
}

#[test]
fn all_jobs_of_a_run_go_to_one_cluster() {
    let submit = "rank3 run --submit -c 6 --parts 3";
    for (settings, variable) in [("options = ['--clusters=a,b']", ""), ("", "SLURM_CLUSTERS=a,b")] {
        let place = cluster(9, &format!("max_array_size = 2\n{settings}"));
        assert!(place.ok(&format!("{variable} {submit}")).contains("merge job 3 on cluster a"));
        assert_eq!(place.read("queuea"), "1 0\n1 1\n2 0\n3 N/A\n");
        place.ok(&format!("{variable} {submit} --double-check"));
        assert_eq!(place.read("queuea"), "1 0\n1 1\n2 0\n4 N/A\n");
        assert!(!place.path("queueb").exists());
    }
    // That is the local one, if the run began there.
    let place = cluster(9, "");
    place.ok(&format!("{submit}; echo \"options = ['--clusters=b']\" >> pipeline.toml"));
    place.ok(&format!("SBATCH_CLUSTERS=a SLURM_CLUSTERS=a {submit} --double-check"));
    assert_eq!(place.read("queue"), "1 0\n1 1\n1 2\n3 N/A\n");
}

#[test]
fn of_two_figures_for_its_memory_a_job_takes_its_own() {
    let place = Place::new();
    let count = |by_node: u64, by_cpu: u64| {
        format!(
            "SLURM_JOB_ID=7 SLURM_MEM_PER_NODE={by_node} SLURM_MEM_PER_CPU={by_cpu} SLURM_CPUS_ON_NODE=2 \
             rank3 count -c 12 --no-cache"
        )
    };
    place.script("bin/scontrol", "echo 'JobId=7 MinCPUsNode=2 MinMemoryCPU=500M'");
    place.ok(&count(2, 500));
    place.refused(&count(1000, 1), &["memory"]);
    place.script("bin/scontrol", "echo 'JobId=7 MinCPUsNode=2 MinMemoryNode=1000M'");
    place.ok(&count(1000, 1));
    place.refused(&count(2, 500), &["memory"]);
    place.script("bin/scontrol", "exit 1");
    place.refused(&count(1000, 1), &["memory"]);
    place.refused(&count(2, 500), &["memory"]);
}

#[test]
fn no_argument_of_sbatch_grows_with_the_run() {
    let place = cluster(9, "max_jobs = 3");
    place.ok("mkdir old; rank3 generate -c 6 | split -l 1 -a 3 - old/");
    place.ok("rank3 run --submit -c 6 --parts 2 old/*");
    assert!(!place.read("1.arguments").contains("old/"));
    place.ok(DRAIN);
    assert_published(6, &place.read("runs/c6/counts.txt"));
}

#[test]
fn the_script_works_through_a_link_under_cdpath_and_for_a_merge_alone() {
    let place = cluster(9, "");
    place.link(root().join("scripts/slurm-submit"), "bin/submit");
    place.ok("rank3 run -c 6 --part 0/1; CDPATH=.:/ RANK3=bin/rank3 bin/submit -c 6 --parts 1");
    assert_eq!(place.read("queue"), "1 N/A\n");
    place.ok(DRAIN);
    assert_published(6, &place.read("runs/c6/counts.txt"));
}

#[test]
fn the_direct_method_asks_for_the_memory_that_it_needs() {
    let place = cluster(99, "");
    place.ok("rank3 run --submit -c 16 --parts 32 --memory-limit 16GB");
    let arguments = place.read("1.arguments");
    let asked = arguments.lines().find_map(|line| line.strip_prefix("--mem=")?.strip_suffix('M'));
    assert!(asked.unwrap().parse::<u64>().unwrap() << 20 > 16_000_000_000);
    place.write("pipeline.toml", "[slurm]\nmemory = '1G'");
    place.refused("rank3 run --submit -c 16 --parts 32", &["needs", "memory = \"1G\""]);
    place.write("pipeline.toml", "[slurm]\noptions = ['--mem-per-cpu=1G']");
    place.ok("rank3 run --submit -c 14 --parts 2");
    assert!(!place.read("3.arguments").contains("--mem="));
    place.refused("SLURM_MEM_PER_CPU=100 SLURM_CPUS_ON_NODE=2 rank3 count -c 15", &["memory"]);
}

#[test]
fn without_slurm_we_say_so() {
    Place::new().refused(
        "PATH=$PWD/bin rank3 run --submit -c 6",
        &["cannot run sbatch", "Nothing is queued"],
    );
}
