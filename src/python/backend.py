"""Builds the package by meson-python, with the C library as a Meson subproject.

Meson takes no subproject from outside its own folder. So both are first copied into a temporary
one, which also leaves the checkout clean. A source distribution is that same copy.
"""
from __future__ import annotations

import contextlib
import os
import re
import shutil
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import mesonpy

HERE = Path(__file__).resolve().parent
LIBRARY = Path("subprojects/cmplx_roots_sg")
LIBRARY_FILES = ["meson.build", "meson_options.txt", "LICENSE"]
LIBRARY_FOLDERS = ["include", "src"]


def stage(folder: Path) -> None:
    shutil.copytree(HERE, folder, ignore=shutil.ignore_patterns("__pycache__", "build*", "dist", ".*"))
    if (folder / LIBRARY).exists():
        return
    root = HERE.parents[1]
    for name in LIBRARY_FOLDERS:
        shutil.copytree(root / name, folder / LIBRARY / name, ignore=shutil.ignore_patterns(HERE.name))
    for name in LIBRARY_FILES:
        shutil.copy(root / name, folder / LIBRARY)
    shutil.copy(root / "LICENSE", folder)
    (folder / "VERSION").write_text(re.findall(r"\bversion: '(.*)'", (root / "meson.build").read_text())[0])


@contextlib.contextmanager
def inside_a_copy() -> Iterator[Path]:
    before = os.getcwd()
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary) / "source"
        stage(folder)
        os.chdir(folder)
        try:
            yield folder
        finally:
            os.chdir(before)


def get_requires_for_build_wheel(config_settings: Any = None) -> list[str]:
    return [] if shutil.which("ninja") else ["ninja"]


def build_wheel(wheel_directory: str, config_settings: Any = None, metadata_directory: Any = None) -> str:
    destination = os.path.abspath(wheel_directory)
    with inside_a_copy():
        return str(mesonpy.build_wheel(destination, config_settings))


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    destination = Path(sdist_directory).resolve()
    with inside_a_copy() as folder:
        version = (folder / "VERSION").read_text()
        (folder / "PKG-INFO").write_text(f"Metadata-Version: 2.1\nName: cmplx_roots_sg\nVersion: {version}\n")
        name = f"cmplx_roots_sg-{version}"
        with tarfile.open(destination / f"{name}.tar.gz", "w:gz") as archive:
            archive.add(folder, name)
    return f"{name}.tar.gz"


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: Any = None) -> str:
    """Without this, pip would build the whole library only to learn the package's needs."""
    destination = Path(metadata_directory).resolve()
    with inside_a_copy() as folder:
        version = (folder / "VERSION").read_text()
        needs = re.findall(r'^dependencies = \["(.*)"\]', (folder / "pyproject.toml").read_text(), re.M)[0]
    info = destination / f"cmplx_roots_sg-{version}.dist-info"
    info.mkdir(parents=True, exist_ok=True)
    (info / "METADATA").write_text(
        f"Metadata-Version: 2.1\nName: cmplx_roots_sg\nVersion: {version}\nRequires-Dist: {needs}\n")
    return info.name
