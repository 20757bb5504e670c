# Grades a folder of submissions, each a file or a Hadoop output directory.
#
#   make SOLUTION=solution.txt SUBMISSIONS=handed-in [FLAGS='--rounded --skip 2']
#
# Prints a table, and leaves what is wrong with each submission in reports/. The loop is the
# shell's and not make's, since students' file names hold spaces and worse.

SOLUTION = ../data/solution.txt
SUBMISSIONS = ../data/submissions
TOLERANCE = 1e-9
FLAGS =
export SOLUTION SUBMISSIONS

grades:
	@solution-diff "$$SOLUTION" "$$SOLUTION" && test -d "$$SUBMISSIONS" && mkdir -p reports
	@printf '%-24s %-10s %s\n' submission result detail
	@for answer in "$$SUBMISSIONS"/*; do \
	    test -e "$$answer" || continue; \
	    name=$${answer##*/}; \
	    solution-diff --tolerance $(TOLERANCE) $(FLAGS) -- "$$SOLUTION" "$$answer" > "reports/$$name" 2>&1; \
	    case $$? in 0) result=pass ;; 1) result=fail ;; *) result=unreadable ;; esac; \
	    detail=$$(tail -n 1 "reports/$$name"); \
	    printf '%-24s %-10s %s\n' "$$name" "$$result" "$${detail:-every row agrees}"; \
	done

clean:
	rm -rf reports

.PHONY: grades clean
