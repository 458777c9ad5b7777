#!/usr/bin/env python3
"""Checks that the C++ header and the Fortran module match the C header. Usage: PROJECT_DIR"""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Fortran takes lengths from its arrays, needs no context, and returns eval_poly's value.
NOT_IN_FORTRAN = {"count", "lens_count", "points", "context", "value"}
FORTRAN_SPECIFIC = {"cmplx_real_roots": "real_roots_of_many"}
# C++ has a wrapper for each of these. It takes C's inputs in C's order, but for the few below.
WRAPPED = r"cmplx_(roots_|real_|find_|lens_|multilens_)"
ANYWHERE_IN_CPP = {"start", "starts", "wanted", "points"}


def names(arguments: str) -> list[str]:
    declarations = (re.split(r"[=\[]", part)[0] for part in arguments.split(","))
    return [re.findall(r"\w+", part)[-1] for part in declarations if part.strip() != "void"]


def constants(text: str) -> set[str]:
    return set(re.findall(r"CMPLX_[A-Z_]+ = -?\d+", text.replace("_FLAG =", " =")))


def fortran_faults(routine: str, arguments: list[str], module: str) -> Iterator[str]:
    if not re.search(rf"public ::.* {routine}\b", module):
        yield "is not public in Fortran"
    specific = FORTRAN_SPECIFIC.get(routine, routine)
    found = re.search(rf"(?:subroutine|function) {specific}\((.*?)\)", module, re.DOTALL)
    own = re.findall(r"\w+", found[1]) if found else []
    expected = [name for name in arguments if name in own or name not in NOT_IN_FORTRAN]
    if expected and "status" not in expected:
        expected.append("status")
    if own != expected:
        yield f"takes {own} in Fortran, and not {expected}"


def cpp_faults(routine: str, arguments: list[str], header: str) -> Iterator[str]:
    if not re.match(WRAPPED, routine):
        return
    found = re.search(rf"^\w[\w ]* {routine.removeprefix('cmplx_')}\((.*?)\) {{", header,
                      re.DOTALL | re.MULTILINE)
    if not found:
        yield "has no C++ wrapper"
        return
    own = [name for name in names(found[1]) if name not in ANYWHERE_IN_CPP]
    if own != [name for name in arguments if name in own]:
        yield f"takes {own} in C++, which is not in C's order"


def main(project: Path) -> int:
    c = re.sub(r"/\*.*?\*/", "", (project / "include/cmplx_roots_sg.h").read_text("utf-8"),
               flags=re.DOTALL)
    cpp = (project / "include/cmplx_roots_sg.hpp").read_text("utf-8")
    sources = [project / "fortran/cmplx_roots_sg.f90", *project.glob("fortran/parts/*.inc")]
    fortran = "".join(path.read_text("utf-8") for path in sources)

    faults = [f"{one} is in only one of C and Fortran" for one in constants(c) ^ constants(fortran)]
    routines = re.findall(r"^CMPLX_API [\w *]+ (\w+)\((.*?)\);", c, re.DOTALL | re.MULTILINE)
    for routine, declared in routines:
        arguments = names(declared)
        for fault in (*fortran_faults(routine, arguments, fortran),
                      *cpp_faults(routine, arguments, cpp)):
            faults.append(f"{routine} {fault}")
    print("\n".join(faults) or f"{len(routines)} routines match")
    return 1 if faults or not routines else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
