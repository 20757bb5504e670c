#!/usr/bin/env python3
"""superstep-spark, as a script for spark-submit or for running from a checkout."""

from superstep_spark.cli import main

main()
