#!/usr/bin/env python3
"""Builds a test program, and then runs it. Usage: BUILD_DIR PROGRAM [ARGUMENT ...]"""
import fcntl
import os
import subprocess
import sys


def main(build: str, program: str, *arguments: str) -> None:
    # Meson runs tests side by side, and Ninja must have its folder to itself.
    with open(os.path.join(build, "tests", "build.lock"), "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        ninja = os.environ.get("NINJA", "ninja")
        subprocess.run([ninja, "-C", build, os.path.relpath(program, build)], check=True)
    os.execv(program, [program, *arguments])


if __name__ == "__main__":
    main(*sys.argv[1:])
