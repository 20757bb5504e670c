"""Prints the licences of the crates that the tools link, for the packages to carry."""

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

NOTICES = ("LICENSE", "LICENCE", "UNLICENSE", "COPYING", "COPYRIGHT", "NOTICE")


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked", "--quiet"]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def notices(crate: Path) -> list[Path]:
    """A crate's own notices, and those of any C library in a folder of it."""
    files = [*crate.glob("*"), *crate.glob("*/*")]
    return sorted(
        file for file in files if file.is_file() and file.name.upper().startswith(NOTICES)
    )


def main() -> None:
    tree = cargo("tree", "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()[1:]}
    users: dict[str, list[str]] = defaultdict(list)
    lines = ["The tools link Rust's standard library (MIT OR Apache-2.0) and these crates:", ""]
    for crate in json.loads(cargo("metadata", "--format-version", "1"))["packages"]:
        if (crate["name"], f"v{crate['version']}") in linked:
            name = f"{crate['name']} {crate['version']}"
            authors = "".join(f", {author}" for author in crate["authors"])
            lines.append(f"{name}: {crate['license']}{authors}")
            for file in notices(Path(crate["manifest_path"]).parent):
                users[file.read_text(encoding="utf-8", errors="replace").strip()].append(name)
    for text, names in users.items():
        lines += ["", "=" * 80, ", ".join(dict.fromkeys(names)), "=" * 80, "", text]
    sys.stdout.buffer.write("\n".join([*lines, ""]).encode())


if __name__ == "__main__":
    main()
