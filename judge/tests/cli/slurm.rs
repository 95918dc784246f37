//! `scripts/judge-slurm`, and machines that share a workspace.

use crate::harness::{ADD, Cluster, Space, c, repository, scripts, soon};

#[test]
#[ignore = "needs Slurm, munge and Python"]
fn a_batch_and_a_run_are_spread_over_an_array_and_survive_a_killed_task() {
    let cluster = Cluster::start();
    let space = Space::unsolved("time_limit = 30");
    // It is the second line of part 2, and does not end until that has been killed.
    let gate = space.path("go");
    let waits = format!("until test -e {gate:?} || ((SECONDS > 28)); do sleep 0.05; done; echo 3");
    space.write(
        "s.jsonl",
        scripts(
            "sum",
            &["echo 3", "echo 4", "", "echo 5", &waits, "echo  3"],
        ),
    );

    let batch = "judge-slurm --parts 3 batch s.jsonl --output all.jsonl --k 1 --k 6";
    let outcome = std::thread::scope(|scope| {
        let spreading = scope.spawn(|| cluster.shell(&space, batch));
        soon("half of part 2", || {
            space.read("slurm-parts/part-2.json").ends_with('\n')
        });
        let kill = "job=$(cat slurm-parts/job)_2; scancel --full --signal=KILL $job
            while squeue --noheader --states=RUNNING --jobs $job | grep -q .; do sleep 0.1; done";
        cluster.shell(&space, kill).exits(0);
        space.write("go", "");
        spreading.join().unwrap()
    });
    outcome
        .exits(0)
        .says("parts 2 died")
        .says("6 submissions to 1 problem: 3 AC, 3 WA; pass@1 0.5000; pass@6 1.0000");
    space.judge("batch s.jsonl --output whole.jsonl").exits(0);
    assert_eq!(space.read("all.jsonl"), space.read("whole.jsonl"));

    space.test("2", "2 2\n", "4\n").test("3", "0 3\n", "3\n");
    cluster.shell(&space, batch).exits(2).says("have changed");

    space
        .write("class/a.c", c(ADD))
        .write("class/b.sh", "echo 3");
    let run = "judge-slurm --parts 2 --folder run-parts run --solution class --format json";
    cluster
        .shell(&space, run)
        .exits(1)
        .runs_get("AC WA")
        .tests_get("AC AC AC");
}

#[test]
#[ignore = "needs unshare, and user namespaces"]
fn in_namespaces_two_machines_share_a_workspace_but_no_build() {
    let space = Space::sum("", ADD);
    let script = "on() { unshare --map-root-user --uts sh -c \"hostname $1 && judge run\"; }
        on one & first=$!; on two; wait $first
        JUDGE_LOG=debug on one";
    space.shell(script).exits(0).says("reusing the build");
    assert_eq!(space.names_in(".judge/build"), ["on-one", "on-two"]);
}

/// A cluster other than the default one. Its array runs only once `squeue` has listed it, and that
/// prints the cluster's name as older versions do.
const FAR_CLUSTER: [(&str, &str); 2] = [
    ("sbatch", "#!/bin/sh\necho submitted >> log; echo '7;far'"),
    (
        "squeue",
        r#"#!/bin/sh
        [ "$1" = --clusters=far ] || { echo Invalid job id >&2; exit 1; }
        echo 'CLUSTER: far'
        [ -e slurm-parts/part-1.code ] && exit
        echo 7_1
        SLURM_ARRAY_TASK_ID=1 SLURM_JOB_ID=7 sh slurm-parts/task.sh 2> slurm-parts/part-1.log"#,
    ),
];

#[test]
#[ignore = "needs Python"]
fn an_array_on_another_cluster_is_submitted_once_and_its_results_replace_no_input() {
    let space = Space::unsolved("");
    let lines = scripts("sum", &["echo 3"]);
    space
        .write_all("bin", &FAR_CLUSTER)
        .write("s.jsonl", &lines);
    let spread = |output: &str| {
        let script = repository().join("scripts/judge-slurm");
        space.shell(&format!(
            "chmod +x bin/*; PATH=$PWD/bin:$PATH
            {script:?} --parts 1 --sbatch=--clusters=far batch s.jsonl --output {output}"
        ))
    };
    spread("s.jsonl").exits(2).says("would overwrite");
    assert_eq!(space.read("s.jsonl"), lines);
    spread("r.jsonl").exits(0).says("job 7 on cluster far");
    assert_eq!(space.read("log"), "submitted\n");
    spread("r.jsonl").exits(0);
}
