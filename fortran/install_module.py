#!/usr/bin/env python3
"""Installs the compiled modules, which Meson has no rule for. Usage: BUILD_DIR INSTALL_DIR"""
import os
import shutil
import sys
from pathlib import Path


def main(build_dir: Path, install_dir: Path) -> None:
    if install_dir.is_absolute():
        target = Path(os.environ.get("DESTDIR", "") + str(install_dir))
    else:
        target = Path(os.environ["MESON_INSTALL_DESTDIR_PREFIX"]) / install_dir
    modules = sorted(build_dir.glob("*cmplx_roots_sg-fortran*.p/*.mod"))
    if not modules:
        sys.exit(f"no compiled Fortran module under {build_dir}")
    target.mkdir(parents=True, exist_ok=True)
    for module in modules:
        shutil.copyfile(module, target / module.name)
        (target / module.name).chmod(0o644)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
