"""Inputs that are not in workloads.py, by the command that prints each."""

from job import python

DERIVED = {
    "class.done": python("submissions.py"),
    "search.tsv": "bfs-step --source $(graph-ingest edges.txt | awk 'NF == 3 {print $1; exit}')"
    " --steps 0 edges.txt",
    "frontier.tsv": "bfs-step --first 1 --steps 2 edges.txt",
    "grid.tsv": "sssp-step --source 0 --steps 0 grid.txt",
    "sorted_grid.txt": "sort -k1,1n -k2,2n grid.txt",
    "trips.txt": "awk 'BEGIN {srand(1); for (i = 0; i < 200; i++)"
    " print int(rand() * 1000000), int(rand() * 1000000)}'",
    "errands.txt": "awk '{print 0, $2}' trips.txt",
    "introductions.txt": "head -200 planted.txt | awk 'NR == 1 {b = $2} {print $1, b; b = $2}'",
    "near.txt": "awk 'BEGIN {srand(1); for (i = 0; i < 20000; i++)"
    ' printf "%.9f %.9f\\n", 1 + rand() / 10, 1 + rand() / 10}\'',
    "rounded.txt": "awk '{printf \"%.3f %.3f\\n\", $1, $2}' near.txt",
    "one_city.csv": 'seq 1000000 | awk \'BEGIN {print "id,email,city"}'
    ' {print "c" $1 ",m" $1 "@example.org,Ayr"}\'',
    "small_city.csv": "head -100001 one_city.csv",
    "short_path.txt": "seq 1999 | awk '{print $1, $1 + 1}'",
    "small_star.txt": "seq 100000 | awk '{print 0, $1}'",
    "tiny.txt": "printf 'a b\\nb c\\n'",
    "path.txt": "seq 1000000 | awk '{print $1, $1 + 1}'",
    "ring.txt": "seq 1000000 | awk '{print $1, $1 % 1000000 + 1, -1}'",
    "long_path.txt": "seq 16000000 | awk '{print $1, $1 + 1}'",
    "long_path.pack": "graph-ingest --pack long_path.txt",
    "long_path.pair": "echo 8000000 8000002",
    "star.txt": "seq 1000000 | awk '{print 0, $1}'",
    "groups.txt": 'seq 3000000 | awk \'{print "page" $1 % 1000000 "\\t" $1}\'',
    "suffixes.txt": 'seq 1000000 | awk \'{p = sprintf("%0200d", 0);'
    ' print "x" p $1, "x" p ($1 * 7919) % 1000000}\'',
    "sparse.txt": 'seq 1000000 | awk \'{print $1 "000000007", ($1 * 7919) % 1000000 + 1'
    ' "000000007"}\'',
    "shuffled_path.txt": "seq 1000000 | awk 'BEGIN {srand(1)} {print rand(), $1}' | sort"
    " | awk 'NR > 1 {print last, $2} {last = $2}'",
    "medium_path.txt": "head -9999 path.txt",
    "hubs.txt": "awk 'BEGIN {srand(1); for (i = 1000; i < 201000; i++)"
    " {print i, 0; for (j = 0; j < 2; j++) print i, 1 + int(rand() * 999)}}'",
    "wanted.txt": "awk 'NR % 2000 == 0' keys.txt",
    "random.txt": "awk 'BEGIN {srand(1); for (i = 0; i < 500000; i++)"
    " print int(rand() * 100000), int(rand() * 100000)}'",
}

for graph in ("edges", "user_edges", "url_edges"):
    DERIVED[f"{graph}.ranks"] = f"pagerank --records --steps 0 {graph}.txt"
    DERIVED[f"{graph}.pack"] = f"graph-ingest --pack {graph}.txt"
    DERIVED[f"{graph}.pair"] = (
        f"bfs-step --first 1 --steps 2 {graph}.txt | awk '$3 == 2 {{print $4, $1; exit}}'"
    )

for graph in ("grid", "sorted_grid"):
    DERIVED[f"{graph}.pack"] = f"graph-ingest --pack {graph}.txt"

# The GAP suite knows a format by the ending of a file's name.
CONVERT = 'ln -sf {0}.txt {0}.{1}el; "$GAP_DIR"/converter -f {0}.{1}el -{1}b /dev/fd/3 3>&1 >&2'
DERIVED["edges.sg"] = f"({CONVERT.format('edges', '')})"
DERIVED["grid.wsg"] = f"({CONVERT.format('grid', 'w')})"

for seed in (1, 2):
    DERIVED[f"points{seed}.txt"] = (
        f"awk 'BEGIN {{srand({seed}); for (i = 0; i < 1000000; i++)"
        ' printf "%.6f %.6f\\n", rand(), rand()}\''
    )

DERIVED["scattered.txt"] = (
    "awk 'BEGIN {srand(1); for (i = 0; i < 5000000; i++) print i % 1000000, int(rand() * 1000000)}'"
)
for graph in ("grid", "scattered"):
    DERIVED[f"{graph}.replies"] = (
        f"graph-ingest {graph}.txt | awk -v OFS='\\t' '{{print $1, NR, \"\", NR}}'"
    )
    DERIVED[f"{graph}.pregel"] = f"graph-step --program 'cat {graph}.replies' --steps 0 {graph}.txt"
