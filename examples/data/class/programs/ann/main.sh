awk '{ degree[$1]++; degree[$2]++ } END { for (v in degree) print v, degree[v] }'
