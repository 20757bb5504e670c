awk '{ degree[$1]++ } END { for (v in degree) print v, degree[v] }'
