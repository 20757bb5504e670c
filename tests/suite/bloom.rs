//! `bloom-build`, `bloom-test` and `bloom-info`.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use proptest::prelude::*;

use crate::harness::{Sandbox, assert_near, cases, fact, number};

/// Any bytes that can be a line, behind a letter so that they are no other kind of file.
fn keys() -> impl Strategy<Value = Vec<u8>> {
    let byte = (1..=255_u8).prop_filter("a line end", |byte| !b"\r\n".contains(byte));
    let key = prop::collection::vec(byte, 0..40).prop_map(|key| [b"k", &key[..], b"\n"].concat());
    prop::collection::vec(key, 1..60).prop_map(|keys| keys.concat())
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn no_key_is_denied_and_a_union_is_the_filter_of_all(a in keys(), b in keys(), hadoop: bool, bits in 1..2_000_000) {
        let sandbox = Sandbox::with("a", a);
        sandbox.write("b", b);
        let format = if hadoop { "hadoop" } else { "native" };
        let build = format!("bloom-build --format {format} --bits {bits} --hashes 3");
        // These warn of keys that are not UTF-8.
        sandbox.ends(&format!("bloom-build --merge <({build} a) <({build} b) | cmp - <({build} a b)"), 0);
        sandbox.ends(&format!("bloom-build --format {format} a | bloom-test - a | cmp - a"), 0);
    }

    #[test]
    fn any_damage_to_a_native_filter_is_refused(place: prop::sample::Index, change in 1..=255_u8, cut: bool) {
        let sandbox = Sandbox::new();
        let mut filter = sandbox.ok("seq 100 | bloom-build --items 120000").into_bytes();
        let place = 1 + place.index(filter.len() - 2);
        if cut { filter.truncate(place) } else { filter[place] ^= change }
        sandbox.write("filter", filter);
        sandbox.error("seq 100 | bloom-test filter");
    }
}

#[test]
fn the_false_positive_rate_is_the_one_asked_for() {
    let sandbox = Sandbox::new();
    for (flags, rate) in [
        ("", 0.01),
        ("--fp-rate 0.2 --items 50000", 0.2),
        ("--format hadoop --fp-rate 0.003", 0.003),
    ] {
        let passed = sandbox.ok(&format!(
            "seq 50000 | bloom-build {flags} -o f; seq 50001 550000 | bloom-test -c f"
        ));
        assert_near(number(passed.trim()) / 500_000.0, rate, 0.1);
        let info = sandbox.ok("bloom-info f");
        assert_near(fact(&info, "false-positive-rate"), rate, 0.05);
        assert_near(fact(&info, "estimated-items"), 50_000.0, 0.01);
    }
}

/// With plain double hashing, about 200 of these keys would share all their bits with a member.
#[test]
fn a_small_filter_holds_a_tiny_rate() {
    let line = "seq 20 | bloom-build --fp-rate 1e-9 -o f; seq 21 999999 | bloom-test -c f";
    assert_eq!(Sandbox::new().ends(line, 1).0, "0\n");
}

#[test]
fn reducers_may_own_sections_but_none_may_be_missing() {
    let sandbox = Sandbox::new();
    sandbox.ok("for n in 1 2; do seq ${n}000 ${n}999 | bloom-build --items 150000; done | sort > lines; mkdir parts
         for s in 0 1 2; do grep ^$s lines | bloom-build --merge --partial -o parts/$s; done");
    assert_eq!(sandbox.ok("seq 1000 2999 | bloom-test -c parts"), "2000\n");
    assert!(sandbox.error("rm parts/1; bloom-info parts").contains("section 1"));
    assert!(sandbox.error("sed 1d lines | bloom-build --merge").contains("section 0"));
}

#[test]
fn a_union_warns_just_when_it_is_overfull() {
    let sandbox = Sandbox::new();
    for flags in ["--fp-rate 0.011", "--fp-rate 0.3 --format hadoop", "--fp-rate 1e-6"] {
        for items in [10, 1000, 100_000] {
            let part = |first, last| {
                format!("<(seq {first} {last} | bloom-build {flags} --items {items})")
            };
            sandbox.ok(&format!(
                "bloom-build --merge {} {} -o f",
                part(1, items / 2),
                part(items / 2, items)
            ));
            let five: Vec<_> = (0..5).map(|n| part(n * items + 1, (n + 1) * items)).collect();
            let warning =
                sandbox.ends(&format!("bloom-build --merge {} -o f", five.join(" ")), 0).1;
            assert!(warning.contains("more keys than they were sized for"), "{flags} {items}");
        }
    }
    let reducer = |last: usize| {
        let map = format!(
            "for n in 1 2; do seq {last} | sed s/^/$n-/ | bloom-build --items 150000; done"
        );
        sandbox.ends(&format!("{map} | grep ^1 | bloom-build --merge --partial -o f"), 0).1
    };
    assert!(reducer(75_000).is_empty() && reducer(100_000).contains("more keys"));
}

/// Each line is written only after the one before has come out, so a tool that waits hangs.
#[test]
fn lines_pass_as_they_come() {
    let sandbox = Sandbox::new();
    for (flags, lines) in
        [("", ["5", "#", "6"]), ("--header --delimiter , --field id", ["x,id", "\"a,b\",5", "c,6"])]
    {
        sandbox.ok("(seq 9; echo '#') | bloom-build --fp-rate 1e-9 -o f");
        let mut command = sandbox.command(&format!("exec timeout 60 bloom-test {flags} f"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
        for line in lines {
            // A line that does not pass follows, and stops in the middle.
            input.write_all(format!("{line}\nno,").as_bytes()).unwrap();
            assert_eq!(output.next().unwrap().unwrap(), line);
            input.write_all(b"no\n").unwrap();
        }
        drop(input);
        assert!(output.next().is_none() && child.wait().unwrap().success());
    }
}

#[test]
fn a_pipe_passes_the_lines_that_a_file_does() {
    Sandbox::new().ok(r#"seq 0 3 200000 | bloom-build -o f; seq 200000 | sed 's/.*/"é\n",&\r/' > rows
        test='bloom-test --delimiter , --field 2 f'; $test rows > once; test $(wc -l < once) -gt 130000 &&
        dd bs=1001 < rows 2> /dev/null | $test | cmp - once && gzip < rows | $test | cmp - once &&
        iconv -f UTF-8 -t UTF-16 rows | $test | cmp - once"#);
}

#[test]
fn hadoops_filter_is_written_and_read() {
    Sandbox::new().ok("cd $PROJECT/testdata/hadoop
         bloom-build --format hadoop --bits 301 --hashes 4 keys.txt | cmp - keys.bloom &&
         bloom-test keys.bloom keys.txt | cmp - keys.txt");
}
