import sys

for line in sys.stdin:
    name, old, count, *rest = line.rstrip("\n").split("\t")
    offers = [float(offer) for offer in rest[: int(count)]]
    edges = [edge.rsplit(":", 1) for edge in rest[int(count) :]]
    new = 0 if name == sys.argv[1] else min(offers, default=float("inf"))
    if new < float(old):
        messages = [f"{target}\t{new + float(weight)}" for target, weight in edges]
        print(name, new, *messages, sep="\t")
