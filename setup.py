"""Has CMake build the C libraries into the wheel."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCE = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):  # type: ignore[misc]
    """Builds the one file that the package loads."""

    def build_extension(self, extension: Extension) -> None:
        folder = Path(self.build_temp).resolve()
        options = ["-DELLCOVER_PROGRAM=OFF", "-DELLCOVER_INSTALL=OFF"]
        subprocess.run(["cmake", "-S", SOURCE, "-B", folder, *options],
                       check=True)
        subprocess.run(["cmake", "--build", folder, "--target",
                        "ellcover_python", f"-j{os.cpu_count() or 1}"],
                       check=True)
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder / "python" / "ellcover" / "_native.so", target)


setup(
    version=re.findall(r"ellcover VERSION (\S+)",
                       (SOURCE / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("ellcover._native", [])],
    cmdclass={"build_ext": BuildWithCMake},
    # At the depth of `build`, so that a compiler cache serves both.
    options={"build": {"build_base": "build-wheel",
                       "build_temp": "build-wheel-cmake"}},
)
