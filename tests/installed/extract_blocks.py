#!/usr/bin/env python3
"""Writes out each program in the manual, with what its comments say it prints. Usage: OUT_DIR PAGE..."""
import re
import sys
from pathlib import Path

SUFFIXES = {"c": "c", "cpp": "cpp", "fortran": "f90", "python": "py"}


def main(folder: Path, pages: list[Path]) -> None:
    folder.mkdir(exist_ok=True)
    for page in pages:
        blocks = re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.DOTALL | re.MULTILINE)
        for number, (language, code) in enumerate(blocks):
            if language not in SUFFIXES:
                continue
            program = folder / f"{page.stem}_{number}.{SUFFIXES[language]}"
            program.write_text(code)
            shown = re.findall(r"(?://|!|#) prints: (.*)", code)
            if not shown:
                sys.exit(f"block {number} of {page} does not say what it prints")
            Path(f"{program}.expected").write_text("".join(f"{line}\n" for line in shown))


if __name__ == "__main__":
    main(Path(sys.argv[1]), [Path(page) for page in sys.argv[2:]])
