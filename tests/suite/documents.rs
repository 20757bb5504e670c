//! Long XML and JSON are parsed in chunks, and a document's edges are passed on in runs. Neither may
//! show in the graph.

use crate::harness::Sandbox;

const EDGES: usize = 20_000;

/// Names with the characters that end a value, a tag or a chunk.
fn name(number: usize) -> String {
    format!("{}{}", ["a", "],\"{", "\\", "<!--", "é?> &"][number % 5], number % 1013)
}

fn edges() -> impl Iterator<Item = (String, String, usize)> {
    (0..EDGES).map(|number| (name(number), name(number * 7 + 1), number % 9))
}

fn with_expected() -> Sandbox {
    let line = |(from, to, weight): (String, String, usize)| {
        let [from, to] = [from, to].map(|name| name.replace('"', "\"\""));
        format!("\"{from}\",\"{to}\",{weight}\n")
    };
    let sandbox = Sandbox::with(
        "g.csv",
        "source,target,weight\n".to_owned() + &edges().map(line).collect::<String>(),
    );
    sandbox.ok("graph-ingest g.csv -o expected");
    sandbox
}

#[test]
fn json_reads_the_same_wherever_its_chunks_end() {
    let sandbox = with_expected();
    let link = |(from, to, weight): (String, String, usize)| {
        let [from, to] = [from, to].map(serde_json::Value::from);
        let extra = ["", r#", "x": NaN"#, r#", "data": {"y": [{}, "]"]}"#][weight % 3];
        format!(r#"{{"source": {from}, "target": {to}, "weight": {weight}{extra}}}"#)
    };
    let links: Vec<_> = edges().map(link).collect();
    for separator in [",", " ,\n "] {
        sandbox
            .write("g", format!(r#"{{"links": [{}], "directed": true}}"#, links.join(separator)));
        sandbox.ok(
            "graph-ingest g | cmp - expected && cat g | graph-ingest --threads 1 | cmp - expected",
        );
    }
    let error = sandbox.error("sed '15000s/target/\"/' g | graph-ingest");
    assert!(error.contains("stdin:15000: the JSON is cut off or broken"), "{error}");
    assert!(sandbox.error("head -n 15000 g | graph-ingest").contains("cut off"));
}

#[test]
fn xml_reads_the_same_wherever_its_chunks_end() {
    let sandbox = with_expected();
    let element = |(from, to, weight): (String, String, usize)| {
        let [from, to] = [from, to].map(quick_xml::escape::escape);
        let decoy = r#"<a/> <edge source="x" target="y"/>"#;
        let text = match weight % 3 {
            0 => format!("{weight}"),
            1 => format!("<![CDATA[{weight}]]><!-- {decoy} -->"),
            _ => format!("&#{};<?note {decoy}?>", 48 + weight),
        };
        let quote = if weight < 4 { '"' } else { '\'' };
        format!(
            r#"<edge source="{from}" target={quote}{to}{quote}><data key="weight">{text}</data></edge>"#
        )
    };
    let elements: Vec<_> = edges().map(element).collect();
    for separator in ["", "\r\n  "] {
        let body = elements.join(separator);
        sandbox.write(
            "g",
            format!(r#"<graphml><graph edgedefault="directed">{body}</graph></graphml>"#),
        );
        sandbox.ok(
            "graph-ingest g | cmp - expected && cat g | graph-ingest --threads 1 | cmp - expected",
        );
    }
    let error = sandbox.error("sed '15000s/<.data>//' g | graph-ingest");
    assert!(error.contains("stdin:15000: the XML is broken"), "{error}");
}

#[test]
fn labels_name_the_ends_of_every_run_of_edges() {
    let sandbox = with_expected();
    let statement = |(from, to, weight): (String, String, usize)| {
        let [[from, from_label], [to, to_label]] = [from, to].map(|name| {
            let label = name.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
            [format!("n{}", String::from_iter(name.bytes().map(|byte| format!("{byte:x}")))), label]
        });
        format!(
            "{from} [label=\"{from_label}\"]; {to} [label=\"{to_label}\"]; {from} -> {to} [label={weight}]\n"
        )
    };
    sandbox.write("g", format!("digraph {{\n{}}}\n", edges().map(statement).collect::<String>()));
    sandbox.ok("graph-ingest g | sort | cmp - <(sort expected)");
}
