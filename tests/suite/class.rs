//! `solution-grade --run`, on programs that misbehave. Its transcript has the files and the formats.

use crate::harness::Sandbox;

/// Each student, the program, and its result. The answer is twice the input. `nap` is `sleep` under a
/// path that only this test has.
const STUDENTS: [(&str, &str, &str); 19] = [
    ("binary", "head -c 5000 /dev/zero; printf '\\377\\033[2J'", "fail"),
    ("chatters", "head -c 9000000 /dev/zero >&2; echo 4", "pass"),
    ("closes", "exec >&- 2>&-; nap 99", "timeout"),
    ("daemon", "(setsid sh -c 'nap 99 & nap 99' &); nap 0.1; echo 4", "pass"),
    ("dies", "echo 4; kill -SEGV $$", "crashed"),
    ("escapes", "setsid nap 99 & nap 99", "timeout"),
    ("exits", "echo 4; echo $PWD/main >&2; exit 1", "crashed"),
    ("floods", "yes 4", "fail"),
    ("forks", "for n in $(seq 30); do (nap 99 &); done; echo 4", "pass"),
    (
        "helper",
        "( (nap 0.3; echo 4 > out) & ); until [ -s out ]; do nap 0.1; done; cat out",
        "pass",
    ),
    ("kills-group", "kill -9 0", "crashed"),
    ("lingers", "nap 99 & echo 5", "fail"),
    ("link-in", "echo 4 >> absolute; cat sub/relative", "pass"),
    ("link-out", "cat key", "crashed"),
    ("locks", "mkdir -p a/b; touch a/b/c; chmod 0 a/b a; rm main; echo 4", "pass"),
    ("loops", "while :; do :; done", "timeout"),
    ("reads", "read n; echo $((n * 2))", "pass"),
    ("silent", "", "fail"),
    ("stops", "kill -STOP $$", "timeout"),
];

/// Prints the command lines of the naps that are running.
const NAPS: &str = r#"for process in /proc/[0-9]*; do
    [ "$(readlink $process/exe)" != "$PWD/bin/nap" ] || tr '\0' ' ' < $process/cmdline
done"#;

const GRADE: &str = "TMPDIR=$PWD/tmp PATH=$PWD/bin:$PATH solution-grade --tests t --run 'sh main'";

fn class(students: &[(&str, &str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok("mkdir t s tmp bin; cp $(type -P sleep) bin/nap; echo 4 > t/x.out; { echo 2; seq 99999; } > t/x.in");
    for (name, program, _) in students {
        std::fs::create_dir(sandbox.path(&format!("s/{name}"))).unwrap();
        sandbox.write(&format!("s/{name}/main"), program);
    }
    sandbox
}

#[test]
fn every_program_ends_as_one_row_and_leaves_nothing() {
    let sandbox = class(&STUDENTS);
    sandbox
        .ok("ln -s $PWD/t/x.out s/link-out/key; cd s/link-in; mkdir sub; mkfifo pipe; touch data
        ln -s $PWD/data absolute; ln -s ../data sub/relative");
    let snapshot = || sandbox.ok("find s t -printf '%p %s %T@ %m\n' | sort");
    let before = snapshot();
    let [few, many] = [5, 19].map(|threads| {
        sandbox.ends(&format!("{GRADE} --timeout 3 --max-output 1M --threads {threads} s"), 1).0
    });
    let results =
        few.lines().skip(1).map(|row| row.split(',').step_by(2).take(2).collect::<Vec<_>>());
    assert!(results.eq(STUDENTS.map(|(name, _, result)| [name, result])), "{few}");
    assert_eq!(few, many);
    assert!(few.contains("exit status 1: ./main\n") && !few.contains('\x1b'), "{few}");
    assert_eq!(sandbox.ok(&format!("ls tmp; {NAPS}")), "");
    assert_eq!(snapshot(), before);
}

#[test]
fn an_interrupt_ends_the_programs_too() {
    let sandbox = class(&[("a", "setsid nap 99 & nap 99", "")]);
    let line = format!(
        "{GRADE} --timeout 99 s -o book & naps() {{ {NAPS}; }}
        until [ \"$(naps)\" = 'nap 99 nap 99 ' ]; do sleep 0.05; done
        kill $!; wait $!; echo $?; naps; ls tmp; ls book 2> /dev/null || true"
    );
    assert_eq!(sandbox.ok(&line), "143\n");
}

#[test]
fn the_program_is_not_told_where_the_tests_are() {
    let sandbox = class(&[(
        "a",
        "{ env; tr '\\0' ' ' < /proc/$PPID/cmdline; ls -l /proc/$$/fd/; } > $SEEN; echo 4",
        "",
    )]);
    sandbox.ok(
        r#"mv t secret; cd secret; cd ..; export SEEN=$PWD/seen KEY=$PWD/secret/x.out MAKEFLAGS='-- T=secret'
        PATH=$PWD/secret:$PATH solution-grade --tests $PWD/secret --run 'sh main; true' s > book"#,
    );
    let seen = sandbox.read("seen");
    assert!(
        seen.contains("\nPATH=/") && seen.contains("sh -c") && !seen.contains("secret"),
        "{seen}"
    );
}

#[test]
fn a_copied_program_can_be_run_while_others_are_copied() {
    let sandbox = class(&[]);
    sandbox.ok("for n in $(seq 60); do mkdir s/$n; cp $(type -P echo) s/$n/echo; done
        solution-grade --tests t --run './echo 4' --threads 8 s -o >(cat > book)");
}

#[test]
fn an_empty_folder_is_missing_and_a_flood_is_not_compared() {
    let sandbox = class(&[
        ("many", "yes 4 | head -2000000", ""),
        ("wide", "yes 4 | head -2000000 | paste -s", ""),
    ]);
    let (book, _) = sandbox.ends(&format!("mkdir s/none; {GRADE} --partial s"), 1);
    assert!(
        book.contains("many,x,fail,0,\"the answer has 2000000 rows")
            && book.contains("a row of 3999999 bytes")
            && book.contains("none,x,missing"),
        "{book}"
    );
}
