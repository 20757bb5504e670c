//! Following a message's advice gives the right graph, and no further message.

use crate::harness::Sandbox;
use crate::reading::edges;

/// An input as `printf` takes it, and flags that its message names, each with the edges that they
/// must give. `COLUMN` and the like are filled in behind a ` = `.
type Case = (&'static str, &'static [(&'static str, &'static str)]);

#[rustfmt::skip]
const CASES: &[Case] = &[
    ("1 2 3\n2 4 5\n", &[
        ("--from edges", "1 2:3, 2 4:5"),
        ("--from adjacency", "1 2, 1 3, 2 4, 2 5"),
        ("--columns 2,3", "2 3, 4 5"),
    ]),
    ("1 2 3 4\n1 3 5 6\n", &[("--from adjacency", "1 2, 1 3, 1 3, 1 4, 1 5, 1 6")]),
    ("0 1 1\n1 0 0\n0 0 0\n", &[("--from matrix", "1 2, 1 3, 2 1")]),
    ("0 0 1 25\n1 0 2 90\n2 1 2 15\n3 2 0 45\n", &[("--columns 2,3,4", "0 1:25, 0 2:90, 1 2:15, 2 0:45")]),
    ("e a b\nf b c\ng c a\n", &[("--columns 2,3", "a b, b c, c a"), ("--from edges", "e a, f b, g c")]),
    ("L,1,a,x,b\nL,1,b,y,c\nL,1,c,z,d\nL,1,d,w,a\n", &[("--columns 3,5", "a b, b c, c d, d a")]),
    ("a x b\nb y c\nc z a\n", &[("--from triples", "a b, b c, c a")]),
    ("a,r,x\nb,r,y\n", &[("--from triples", "a x, b y")]),
    ("a b s\nb c s\nc a s\n", &[("--from edges", "a b, b c, c a")]),
    ("a b c\na c b\n", &[("--from edges", "a b, a c"), ("--from adjacency", "a b, a b, a c, a c")]),
    ("kim,lee,call\nlee,max,text\n", &[("--from edges", "kim lee, lee max"), ("--from adjacency", "kim call, kim lee, lee max, lee text")]),
    ("pupil,pal1,pal2\nann,bo,cy\nbo,cy,\n", &[("--header = --header --from adjacency", "ann bo, ann cy, bo cy")]),
    ("to_all,from_all,x,y\n0,1,a,b\n1,0,b,a\n", &[("--columns SOURCE,TARGET = --columns x,y", "a b, b a")]),
    (",0,1,2\n0,1,2,0.5\n1,2,3,1.5\n2,1,3,2\n", &[("--from edges", "1 2:0.5, 1 3:2, 2 3:1.5")]),
    ("k,x,y\nr,0,1\ns,1,0\nt,1,1\n", &[("--from matrix", "r y, s x, t x, t y")]),
    (",a,b\na,0,NA\nb,1,0\n", &[("--missing NA", "b a")]),
    ("source target\ntarget sink\n", &[("--header", "target sink"), ("--no-header", "source target, target sink")]),
    ("a b\n1 2\n", &[("--no-header", "1 2, a b")]),
    ("boss,x\na,b\nb,c\nc,d\nd,e\ne,a\n", &[("--header", "a b, b c, c d, d e, e a")]),
    ("0,1,2\n1,2,0.5\n2,3,1.5\n1,3,2.5\n", &[("--header", "1 2:0.5, 1 3:2.5, 2 3:1.5")]),
    ("4 3\n1 2\n2 3\n3 1\n", &[("--from counted", "1 2, 2 3, 3 1")]),
    ("x,y,z,km\na,b,c,1\n", &[("--columns SOURCE,TARGET = --columns x,z", "a c")]),
    ("user,movie,rating\n1,1,5\n", &[("--columns = --columns 1,2,3", "1 1:5"), ("--bipartite", "movie:1 user:1:5, user:1 movie:1:5")]),
    ("from,to,km,minutes\na,b,3,4\n", &[("--weight COLUMN = --weight minutes", "a b:4"), ("--weight none", "a b")]),
    ("a b 1.5 7.5\n", &[("--weight COLUMN = --weight 4", "a b:7.5")]),
    ("from,to,tie\na,b,0\nb,c,1\n", &[("--weight COLUMN = --weight tie", "a b:0, b c:1"), ("--weight none", "a b, b c")]),
    ("from to\n1 2 5\n2 3 7\n", &[("--columns 1,2,3", "1 2:5, 2 3:7"), ("--columns 2,3", "2 5, 3 7")]),
    ("from,to,weight\na,b,\nb,c,2\n", &[("--weight none", "a b, b c")]),
    ("a b 1\nb c x\nc a 2\n", &[("--weight none", "a b, b c, c a"), ("--skip-bad-rows", "a b:1, c a:2")]),
    ("a b 1.5\nb c\n", &[("--weight none", "a b, b c"), ("--from = --from edges", "a b:1.5, b c:1")]),
    ("from\tto\tweight\na\tb\t1,234\n", &[("--decimal point", "a b:1234"), ("--decimal comma", "a b:1.234")]),
    ("from;to;cost\na;b;1.120\n", &[("--decimal comma", "a b:1120")]),
    ("from,to\na,NA\nb,NULL\nc,a\n", &[("--missing NA --missing NULL", "c a"), ("--missing ''", "a NA, b NULL, c a")]),
    ("a\t\\\\N\nb\ta\n", &[(r"--missing '\N'", "b a")]),
    ("from,to,direction\na,b,east\n", &[("--undirected", "a b, b a"), ("--columns = --columns from,to", "a b")]),
    ("a\tb:2\tc:3\n", &[("--inline-weights no = --inline-weights no --from adjacency", "a b:2, a c:3")]),
    ("a b\n#c d\n", &[("--comments no", "#c d, a b")]),
    ("a\tb c\nb\ta c\nc\ta\nb c d\n", &[("--delimiter tab", "a b c, b a c, c a")]),
    ("from,to\na,b\ntotal\n", &[("--skip-bad-rows", "a b")]),
    ("p sp 2 2\na 1 2 3\n", &[("--ignore-counts", "1 2:3")]),
    ("p sp 2 1\na 1 2 3\nz\n", &[("--skip-bad-rows", "1 2:3")]),
    ("%%%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 x\n2 1 4\n", &[("--skip-bad-rows", "2 1:4"), ("--weight none", "1 2, 2 1")]),
    ("*Vertices 2\n*Arcs\n1 2 1x\n2 1 4\n", &[("--skip-bad-rows", "2 1:4")]),
    ("[1,0,[[2,3]]]\n[2,\n", &[("--skip-bad-rows", "1 2:3")]),
    ("<a> <p> <b> .\n<a> <p>\n", &[("--skip-bad-rows", "<a> <b>")]),
    ("<NUMBER OF NODES> 2\n1 2 9 4 5 ;\n", &[("--weight COLUMN = --weight length", "1 2:4")]),
    ("{\"x\":1,\"y\":2}\n", &[("--columns = --columns y,x", "2 1")]),
    ("{\"from\":1,\"to\":2}\n{\"from\":1}\n", &[("--skip-bad-rows", "1 2")]),
    ("graph [ directed 1 edge [ source 1 target 2 km 3 fare 4 ] ]", &[("--weight COLUMN = --weight fare", "1 2:4")]),
    ("graph [ directed 1 edge [ source 1 ] edge [ source 1 target 2 ] ]", &[("--skip-bad-rows", "1 2")]),
    ("<graphml><graph><edge source=\"a\" target=\"b\"/></graph></graphml>", &[("--undirected", "a b, b a")]),
    ("<gexf><graph><edges><edge source=\"\\xe9\" target=\"b\"/></edges></graph></gexf>", &[("--encoding = --encoding latin1", "b é, é b")]),
];

#[test]
fn following_the_advice_gives_the_right_graph() {
    let sandbox = Sandbox::new();
    for (text, ways) in CASES {
        let ran = sandbox.run(&format!("printf '{text}' > in; graph-ingest in"));
        let message = String::from_utf8_lossy(&ran.stderr);
        for (advice, expected) in *ways {
            let (named, flags) = advice.split_once(" = ").unwrap_or((advice, advice));
            assert!(message.contains(named), "{text}\ndoes not advise {named}: {message}");
            let (records, warning) = sandbox.ends(&format!("graph-ingest {flags} in"), 0);
            let mut actual = edges(&records);
            actual.retain(|edge| !edge.ends_with(" -"));
            assert_eq!(actual.join(", "), *expected, "{text}\nwith {flags}");
            let is_expected = flags == "--skip-bad-rows" && warning.contains("1 bad row");
            assert!(warning.is_empty() || is_expected, "{text}\nwith {flags}: {warning}");
        }
    }
}
