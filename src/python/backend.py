"""meson-python's backend, run in a folder that has the C library as a Meson subproject.

Meson takes no subproject from outside its own folder, and the library lies above this one. A source distribution is
that same folder, and so needs nothing more.
"""
from __future__ import annotations

import contextlib
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import mesonpy

HERE = Path(__file__).resolve().parent
LIBRARY = Path("subprojects/cmplx_roots_sg")
# Each needs only Ninja. Old versions would configure this folder to answer for a wheel.
get_requires_for_build_sdist = mesonpy.get_requires_for_build_sdist
get_requires_for_build_wheel = get_requires_for_build_editable = get_requires_for_build_sdist


def sources() -> dict[Path, Path]:
    """The original of each file, by its place in that folder."""
    def under(folder: Path, place: Path) -> dict[Path, Path]:
        found = {path.relative_to(folder): path for path in folder.rglob("*") if path.is_file()}
        return {place / name: path for name, path in found.items()
                if not re.search(r"(^|/)(\.|__pycache__/)|^(python|build|dist)/|^PKG-INFO", name.as_posix())}

    files, root = under(HERE, Path()), HERE.parent.parent
    if not (HERE / LIBRARY).exists():
        files |= under(root / "src", LIBRARY / "src") | under(root / "include", LIBRARY / "include")
        files |= {LIBRARY / name: root / name for name in ("meson.build", "meson_options.txt")}
        files[Path("LICENSE")] = root / "LICENSE"
    return files


@contextlib.contextmanager
def inside(folder: Path, is_linked: bool = False) -> Iterator[None]:
    for place, original in sources().items():
        (folder / place).parent.mkdir(parents=True, exist_ok=True)
        (folder / place).unlink(missing_ok=True)
        if is_linked and place.parts[0] in ("cmplx_roots_sg", "core.cpp", "subprojects"):
            (folder / place).symlink_to(original)
        else:
            shutil.copyfile(original, folder / place)
    before = os.getcwd()
    os.chdir(folder)
    try:
        Path("VERSION").write_text(re.findall(r"\bversion: '(.*)'", (LIBRARY / "meson.build").read_text("utf-8"))[0])
        # meson-python knows PEP 639 from version 0.18. Before that it takes one file.
        if tuple(map(int, mesonpy.__version__.split(".")[:2])) < (0, 18):
            Path("LICENSES").write_bytes(Path("LICENSE").read_bytes() + Path("LICENSE.xsimd").read_bytes())
            project = Path("pyproject.toml")
            project.write_text(re.sub(r"license = .*\nlicense-files = .*", 'license = { file = "LICENSES" }',
                                      project.read_text("utf-8")))
        yield
    finally:
        os.chdir(before)


def build_wheel(wheel_directory: str, config_settings: Any = None, metadata_directory: Any = None) -> str:
    destination = os.path.abspath(wheel_directory)
    with tempfile.TemporaryDirectory() as folder, inside(Path(folder)):
        return str(mesonpy.build_wheel(destination, config_settings))


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    """Meson packs only what git has. The commit's date is fixed, since it becomes that of the files."""
    destination = os.path.abspath(sdist_directory)
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    environment |= {f"GIT_{role}_{field}": value for role in ("AUTHOR", "COMMITTER") for field, value in
                    [("NAME", "sdist"), ("EMAIL", ""), ("DATE", "2012-03-05T00:00:00Z")]}
    with tempfile.TemporaryDirectory() as folder, inside(Path(folder)):
        for command in ("init -q", "add -f .", "-c commit.gpgsign=false commit -qnm sdist"):
            subprocess.run(["git", *command.split()], env=environment, check=True)
        return str(mesonpy.build_sdist(destination, config_settings))


def build_editable(wheel_directory: str, config_settings: Any = None, metadata_directory: Any = None) -> str:
    """The folder has links to the checkout, and stays, so that an import can rebuild what has changed."""
    if not hasattr(mesonpy, "build_editable"):
        raise RuntimeError(f"An editable install needs meson-python 0.13 or later, and this is {mesonpy.__version__}.")
    destination = os.path.abspath(wheel_directory)
    with inside(HERE / "build", is_linked=True):
        return str(mesonpy.build_editable(destination, config_settings))
