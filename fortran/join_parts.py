#!/usr/bin/env python3
"""Writes the module as one file, with its parts in the place of their include lines.

Usage: OUTPUT MODULE [PART ...]
"""
import re
import sys
from pathlib import Path


def main(output: Path, module: Path) -> None:
    def part(line: "re.Match[str]") -> str:
        return (module.parent / line[1]).read_text()

    output.write_text(re.sub(r"^ *include '(.*)'\n", part, module.read_text(), flags=re.MULTILINE))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
