//! `scripts/judge-slurm`, and machines that share a workspace.

use crate::harness::{ADD, Cluster, Space, c, scripts, soon};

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
