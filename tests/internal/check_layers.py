#!/usr/bin/env python3
"""Checks that each folder of src/ includes only those below it, and that disc/ knows no solver.

Usage: SRC_DIR
"""
import re
import sys
from pathlib import Path

LAYERS = ["lanes", "arith", "iterate", "solve", "batch", "lens", "disc", "scene", "dispatch", "api"]
# All that disc/ may name of lens/, and what it may not reach even through those.
LENS_MODEL = ("lens/model.hpp", "lens/solution.hpp", "lens/parameters.hpp", "lens/sources.hpp", "lens/caustics/")
SOLVERS = ("lens/binary/", "lens/multiple/", "solve/", "batch/")


def includes(path: Path) -> list[str]:
    return re.findall(r'#include "(\w+/[\w/.]+)"', path.read_text())


def reached(source: Path, path: Path) -> set[str]:
    return {name for own in includes(path) for name in {own} | reached(source, source / own)}


def faults(source: Path, layer: str, path: Path) -> list[str]:
    found = [n for n in includes(path) if LAYERS.index(n.split("/")[0]) > LAYERS.index(layer)]
    if layer == "disc":
        found += [n for n in includes(path) if n.startswith("lens/") and not n.startswith(LENS_MODEL)]
        found += [n for n in reached(source, path) if n.startswith(SOLVERS)]
        # The lens equation is written once, in lens/.
        found += re.findall(r"\b(?:field_at|pole_of)\b", path.read_text())
    return [f"{path} must not use {name}" for name in found]


def main(source: Path) -> int:
    files = [(layer, path) for layer in LAYERS for path in (source / layer).rglob("*.[ch]pp")]
    found = [fault for layer, path in files for fault in faults(source, layer, path)]
    found += [f"{name}/ has no files" for name in set(LAYERS) - {layer for layer, _ in files}]
    print("\n".join(found))
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
