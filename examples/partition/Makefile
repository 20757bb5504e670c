# The graph-partitioning assignment: grow clusters from the first vertices, for eight steps.
#
#   make                                   writes i0 to i8, and sizes
#   make check GRAPH=g.txt SOLUTION=s.txt  compares sizes with a solution file
#
# The edges are packed once, and each step's file holds only its state.
# Each file is written with -o, so it is whole or absent. However make is stopped, it resumes at
# the step that was under way.

GRAPH = ../data/graph.txt
SOLUTION = ../data/solution.txt
CENTROIDS = 10
TIES = hadoop

STEPS = i1 i2 i3 i4 i5 i6 i7 i8
export GRAPH SOLUTION

sizes: i8
	graph-report sizes --graph graph.pack $< -o $@

check: sizes
	solution-diff "$$SOLUTION" sizes
	@echo "sizes agrees with $$SOLUTION"

# Rewritten only when the input or a setting changes, so that steps of another run are not reused.
settings: FORCE
	@cksum < "$$GRAPH" > $@.new && echo $(CENTROIDS) $(TIES) >> $@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

graph.pack: settings
	graph-ingest --pack --from adjacency "$$GRAPH" -o $@

i0: graph.pack
	bfs-step --graph graph.pack --start --first $(CENTROIDS) --steps 0 -o $@

i1: i0
i2: i1
i3: i2
i4: i3
i5: i4
i6: i5
i7: i6
i8: i7
$(STEPS):
	bfs-step --graph graph.pack --ties $(TIES) $< -o $@

clean:
	rm -f settings graph.pack i0 $(STEPS) sizes

.PHONY: check clean FORCE
