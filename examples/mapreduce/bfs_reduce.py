import sys
from itertools import groupby

rows = (line.rstrip("\n").split("\t") for line in sys.stdin)
for _, group in groupby(rows, key=lambda row: row[0]):
    lines = list(group)
    record = next(row for row in lines if row[1] != "msg")
    offers = [row[2:] for row in lines if row[1] == "msg"]
    if offers and record[2] == "inf":
        record[2:6] = [*min(offers), "1"]
    print(*record, sep="\t")
