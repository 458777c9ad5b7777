#!/usr/bin/env python3
"""Checks that each folder of src/ includes only those below it. Usage: SRC_DIR"""
import re
import sys
from pathlib import Path

LAYERS = ["lanes", "arith", "iterate", "solve", "batch", "lens", "disc", "dispatch", "api"]


def main(source: Path) -> int:
    includes = [
        (path, layer, included)
        for layer in LAYERS
        for path in (source / layer).rglob("*.[ch]pp")
        for included in re.findall(r'#include "(\w+)/', path.read_text())
    ]
    upward = [(path, to) for path, layer, to in includes if LAYERS.index(to) > LAYERS.index(layer)]
    for path, to in upward:
        print(f"{path} reaches up into {to}/")
    return 1 if upward or not includes else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
