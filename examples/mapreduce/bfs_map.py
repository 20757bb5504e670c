import sys

for line in sys.stdin:
    name, kind, distance, source, via, active, *neighbours = line.rstrip("\n").split("\t")
    if active == "1":
        for neighbour in neighbours:
            print(neighbour, "msg", int(distance) + 1, source, name, sep="\t")
    print(name, kind, distance, source, via, 0, *neighbours, sep="\t")
