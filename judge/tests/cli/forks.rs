//! Python that is forked for each test behaves as Python that is started for it.

use serde_json::{Value, json};

use crate::harness::{Outcome, Space};

/// Ways to read two numbers into `a` and `b`.
const READERS: [&str; 8] = [
    "a, b = map(int, input().split())",
    "import sys\na, b = map(int, sys.stdin.buffer.read().split())",
    "from collections import deque\nfrom typing import List\n\
     a, b = deque(map(int, open(0).read().split()))",
    "import os, io\na, b = map(int, io.BytesIO(os.read(0, os.fstat(0).st_size)).read().split())",
    "import re, random as r\na, b = map(int, re.findall(r'\\d+', open('/dev/stdin').read()))",
    "import mmap\na, b = map(int, mmap.mmap(0, 0, access=mmap.ACCESS_READ).read().split())",
    "import fileinput, threading\na, b = map(int, next(fileinput.input()).split())",
    "import gc, sys\ngc.disable()\nsys.stdin.read()\nsys.stdin.seek(0)\n\
     a, b = map(int, input().split())",
];

/// Ways to print their sum and end, or to fail to.
const WRITERS: [&str; 51] = [
    "print(a + b)",
    "print(a - b)",
    "print(a + b)\nexit()",
    "print(a + b)\nexit(a % 2) or exit()",
    "import argparse\nprint(a + b)\nargparse.ArgumentParser().error('no')",
    "print(a + b)\nraise SystemExit(4)",
    "import sys\nprint(a + b); sys.exit(5)",
    "import sys\nprint(a + b)\nvars(sys)['ex' + 'it'](5)",
    "def exit(): raise SystemExit(3)\nprint(a + b)\nexit()",
    "import sys\nsys.exit = lambda _: 1 / 0\nprint(a + b)\nsys.exit(0)",
    "print(a + b)\ntry:\n exit()\nexcept SystemExit as e:\n e.code = 6\n raise",
    "print(a + b)\ntry:\n exit()\nfinally:\n quit(7)",
    "import sys\nprint(a + b + (sys.getprofile() is not None))",
    "print(a + b)\nraise SystemExit('why')",
    "print(a + b)\nraise KeyboardInterrupt",
    "print(a + b)\n1 / 0",
    "print(a + b)\nglobals().clear()\nraise SystemExit(2)",
    "import os\nprint(a + b)\nos._exit(0)",
    "import os\nos.write(1, b'%d' % (a + b))\nos.abort()",
    "import os\nprint(a + b)\nos.close(1)",
    "import sys\nprint(a + b)\nsys.stdout.close()",
    "import sys\nsys.stdout = open(1, 'w')\nprint(a + b)",
    "import sys\nsys.stdout.buffer.write(b'%d' % (a + b))",
    "import sys\nsys.excepthook = lambda *_: print(a + b)\nassert 0",
    "out = open(1, 'w')\nout.write(str(a + b))",
    "out = open(1, 'w')\ndef main(): out.write(str(a + b))\nmain()",
    "import gc\nout = open('/dev/stdout', 'w')\nout.write(str(a + b))\ngc.freeze()",
    "import atexit\natexit.register(print, a + b)",
    "import atexit, sys\natexit.register(sys.exit, 3)\nprint(a + b)",
    "class Last:\n def __del__(self): print(a + b)\nlast = Last()",
    "def g():\n try: yield\n finally: print(a + b)\nkept = g()\nnext(kept)",
    "import weakref\nclass A: pass\nx = A()\nweakref.finalize(x, print, a + b)",
    "import _weakref, sys\nclass A: pass\nx = A()\n\
     sys.r = _weakref.ref(x, lambda _, n=a + b: print(n))",
    "import ctypes\nctypes.CDLL(None).printf(b'%d', a + b)",
    "import threading, time\n\
     threading.Thread(target=lambda: (time.sleep(.01), print(a + b))).start()",
    "import threading, time\n\
     threading.Thread(target=time.sleep, args=[9], daemon=True).start()\nprint(a + b)",
    "import os\nif os.fork() == 0: print(a + b)\nelse: os.wait()",
    "import os, time\nif os.fork() == 0: time.sleep(9)\nelse: print(a + b)",
    "import os\nos.wait()",
    "import os\nos.execv('/bin/echo', ['echo', str(a + b)])",
    "import subprocess\nsubprocess.run(['echo', str(a + b)])",
    "import signal, time\nsignal.setitimer(0, .01)\ntime.sleep(9)",
    "import os\nprint(a + b + len(os.listdir()))\nopen('left', 'w')",
    "import builtins\nbuiltins.n = getattr(builtins, 'n', 0) + a\nprint(builtins.n + b)",
    "def f(n):\n try: return f(n + 1)\n except RecursionError: return n\nprint(f(0))",
    "import sys\nsys.setrecursionlimit(10**6)\nf = lambda n: n and f(n - 1) + 1\n\
     print(f(50000) and a + b)",
    "x = b'1' * (90 << 20)\nprint(a + b)",
    "x = bytearray(1 << 45)",
    "print('1' * (2 << 20))",
    "print(open('/proc/self/status').read() and a + b)",
    "print(hash('a'), {'x', 'y', 'z'}, input())",
];

/// On the second test, prints a digest of what a script can see of its interpreter.
const SURVEY: &str = "import sys
seen = [sorted(sys.modules), sorted(globals()), sys._getframe().f_back, type(__loader__).__name__]
import os, signal, resource, zlib
seen += [sys.path[1:], len(sys.path_hooks), sys.flags, len(sys.orig_argv), sorted(os.environ)]
seen += [os.listdir('/proc/self/fd'), os.getpgid(0) == os.getpid(), sys.stdin, sys.stdout]
seen += [resource.getrlimit(kind) for kind in range(16)]
seen += [signal.getsignal(number) for number in range(1, 30)]
print(3 if input() == '1 2' else zlib.crc32(repr(seen).encode()))";

fn space_with(settings: &str) -> Space {
    let space = Space::unsolved("time_limit = 20\nmemory_limit = 64\noutput_limit = 1");
    space.test("2", "20 300\n", "320\n").test("3", "2 2", "4");
    space.write("judge.toml", settings);
    space
}

fn judged(space: &Space, sources: &[String], variables: &str) -> Outcome {
    let as_line = |source| json!({"id": source, "problem": "sum", "source": source}).to_string();
    space.write(
        "s.jsonl",
        Vec::from_iter(sources.iter().map(as_line)).join("\n"),
    );
    space.shell(&format!(
        "{variables} JUDGE_LOG=debug judge batch s.jsonl --language python"
    ))
}

fn is_forked_in(space: &Space) -> bool {
    let outcome = judged(space, &["print(3)".into()], "");
    outcome.stderr.contains("forking") && !outcome.stderr.contains("plainly from now on")
}

#[test]
#[ignore = "needs Python 3.10"]
fn hundreds_of_programs_get_the_same_results_either_way() {
    let mut sources = vec![SURVEY.to_owned()];
    for reader in READERS {
        sources.extend(WRITERS.map(|writer| format!("{reader}\n{writer}\n")));
    }
    let forked = judged(&space_with(""), &sources, "");
    assert!(!forked.stderr.contains("plainly from now on"));
    let plain = judged(&space_with("fork_python = false"), &sources, "").never_says("forking");

    assert!(forked.stderr.matches("forking").count() >= 3 * sources.len());
    let (forked, plain) = (forked.lines(), plain.lines());
    assert_eq!(forked.len(), sources.len());
    for (forked, plain) in forked.iter().zip(&plain) {
        assert_eq!(forked, plain);
    }
    for verdict in ["AC", "WA", "RE", "MLE", "OLE"] {
        assert!(
            forked.iter().any(|line| line["verdict"] == verdict),
            "{verdict}"
        );
    }
}

#[test]
#[ignore = "needs Python 3.10"]
fn each_fork_is_in_a_sandbox_of_its_own() {
    let space = space_with("");
    let answer = format!("open({:?})", space.path("testdata/sum/1.ans"));
    let attempts = [
        answer.as_str(),
        "os.kill(os.getppid(), 0)",
        "open(f'/proc/{os.getppid()}/mem', 'rb')",
        "open(f'/proc/{os.getppid()}/status')",
        "open('/dev/stdin', 'w')",
        "os.setpgid(0, 0)",
        "open('../left', 'w')",
    ];
    let sources = attempts.map(|attempt| {
        let reads = READERS[0];
        format!("import os\n{reads}\ntry: {attempt}\nexcept OSError: print(a + b)")
    });
    for variables in ["", "JUDGE_LANDLOCK_ABI=4"] {
        let outcome = judged(&space, &sources, variables).says("forking");
        outcome
            .never_says("plainly from now on")
            .lines_get(&["AC"; 7].join(" "));
    }
}

#[test]
#[ignore = "needs Python 3.10"]
fn each_fork_has_its_own_random_numbers_and_limits() {
    let space = space_with("");
    space.write(
        "solutions/sum.py",
        "import random\nprint(random.getrandbits(99))",
    );
    let messages = space.run("--jobs 1").each_test("message");
    let drawn = |message: &Value| {
        message
            .as_str()
            .unwrap()
            .split("got")
            .last()
            .map(str::to_owned)
    };
    let drawn: std::collections::HashSet<_> = messages.iter().map(drawn).collect();
    assert_eq!(drawn.len(), 3);

    let busy_on_two = "import time\na, b = map(int, input().split())
while a == 20 and time.process_time() < 20: pass\nprint(a + b)";
    space.write("solutions/sum.py", busy_on_two);
    space.run("--jobs 1 --time-limit 1s").tests_get("AC TLE AC");
}

#[test]
#[ignore = "needs Python 3.10"]
fn python_starts_plainly_where_forks_could_be_told_apart() {
    assert!(is_forked_in(&space_with("")));
    for settings in [
        "sandbox = 'off'",
        "languages.python.env.PYTHONHASHSEED = 'random'",
        "languages.python.run = ['python3', '-I', '{main}']",
        "languages.python.env.PYTHONPATH = '{dir}/src'",
    ] {
        assert!(!is_forked_in(&space_with(settings)), "{settings}");
    }

    let space = space_with("");
    let opens_a_file = "import builtins\nbuiltins.three = 3\nkept = open('/dev/urandom')";
    space.write("site/sitecustomize.py", opens_a_file);
    let outcome = judged(&space, &["print(three)".into()], "PYTHONPATH=$PWD/site");
    assert_eq!(outcome.says("plainly from now on").lines()[0]["passed"], 1);
}

#[test]
#[ignore = "needs Python 3.10"]
fn an_interpreter_is_tried_once_and_is_not_forked_if_a_fork_ends_differently() {
    let space = space_with("");
    judged(&space, &["print(3)".into()], "").says("trial.py");
    judged(&space, &["print(4)".into()], "")
        .says("forking")
        .never_says("trial.py");

    // In a fork, this interpreter loses the exit code.
    let loses_codes = "import os, sys
def end_well(code=0): sys.stdout.flush(); os._exit(0)
os.register_at_fork(after_in_child=lambda: setattr(sys, 'exit', end_well))";
    space.write("site/sitecustomize.py", loses_codes);
    let fails = "import sys\nprint(sum(map(int, input().split())))\nsys.exit(5)";
    for _ in 0..2 {
        let outcome = judged(&space, &[fails.into()], "PYTHONPATH=$PWD/site");
        outcome.lines_get("RE").says("plainly from now on");
    }
}
