import os
import random
from pathlib import Path

import pyspark
import pytest
from pyspark.sql import SparkSession

from helpers import MASTER, ODD_NAME

# What a local cluster of real executor processes needs, on loopback.
os.environ["SPARK_HOME"] = str(Path(pyspark.__file__).parent)
os.environ["SPARK_SCALA_VERSION"] = "2.13"
os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
# In this locale Java can spell only ASCII, which is the hard case for names in flags.
os.environ["LC_ALL"] = "C"


@pytest.fixture(scope="module")
def spark():
    session = SparkSession.builder.master(MASTER).config("spark.ui.enabled", False).getOrCreate()
    yield session
    session.stop()


@pytest.fixture(scope="session")
def edges(tmp_path_factory):
    """A weighted graph with a dangling vertex, a second component and awkward names."""
    draw = random.Random(1)
    names = [*map(str, range(300)), ODD_NAME, "back\\slash", "a,b;c"]
    rows = [(draw.choice(names), draw.choice(names), draw.randint(1, 9)) for _ in range(2500)]
    rows += [("0", "sink", 1), ("far", "away", 2)]
    path = tmp_path_factory.mktemp("a, [b]*") / "edges.tsv"
    path.write_text("".join(f"{a}\t{b}\t{weight}\n" for a, b, weight in rows), encoding="utf-8")
    return path
