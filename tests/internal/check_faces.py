#!/usr/bin/env python3
"""Checks that the C++ header and the Fortran module match the C header. Usage: PROJECT_DIR"""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Fortran takes lengths from its arrays, needs no context, and returns eval_poly's value.
NOT_IN_FORTRAN = {"count", "lens_count", "points", "context", "value"}
FORTRAN_SPECIFIC = {"cmplx_real_roots": "real_roots_of_many",
                    "cmplx_multilens_model": "model_of_moving_lenses"}
# Fortran takes the members of C's structures as arguments of their own.
MEMBERS = "positions, masses, rho, law, coefficients, convergence, shear"
# C++ has a wrapper for each of these. It takes C's inputs in C's order, but for the few below.
WRAPPED = r"cmplx_(roots_|real_|chebyshev_|find_|lens_|multilens_)"
CPP_OVERLOAD = {"cmplx_roots_solve_real": "cmplx_roots_solve"}
ANYWHERE_IN_CPP = {"start", "starts", "wanted", "points"}


def names(arguments: str) -> list[str]:
    declarations = (re.split(r"[=\[]", part)[0] for part in arguments.split(","))
    return [re.findall(r"\w+", part)[-1] for part in declarations if part.strip() != "void"]


def constants(text: str, base: int) -> set[str]:
    """The columns of a gradient are indices, and start from the language's base."""
    found = re.findall(r"(CMPLX_\w+) = (-?\d+)", text.replace("_FLAG =", " ="))
    return {f"{name} = {int(value) - (base if '_BY_' in name else 0)}" for name, value in found}


def fortran_faults(routine: str, arguments: list[str], module: str) -> Iterator[str]:
    if not re.search(rf"public ::.* {routine}\b", module):
        yield "is not public in Fortran"
    arguments = ", ".join(arguments).replace("lenses, star", MEMBERS).split(", ") if arguments else []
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
    routine = CPP_OVERLOAD.get(routine, routine)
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

    unmatched = constants(c, 0) ^ constants(fortran, 1)
    faults = [f"{one} is in only one of C and Fortran" for one in unmatched]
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
