"""`python -m layers.build NAME DIR`: one layer, as Lambda unpacks it into /opt."""

import platform
import re
import shutil
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

from layers import conda
from layers.conda import ROOT

_SERVICES = {"dynamodb", "s3", "sesv2", "sns", "sqs", "sts"}
#: WeasyPrint opens these by name, and they bring the rest.
_LIBRARIES = ("gobject-2.0.so.0", "pango-1.0.so.0", "pangoft2-1.0.so.0", "harfbuzz-subset.so.0", "fontconfig.so.1")
_FONTS = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "LICENSE_DEJAVU")


def build(name: str, into: Path) -> None:
    packages = into / "python"
    install = "pip install --quiet --python-version 3.13 --python-platform x86_64-manylinux_2_34 --only-binary :all:"
    pins = ["-r", f"layers/{name}/requirements.txt", "-c", "requirements.lock"]
    subprocess.run([".tools/bin/uv", *install.split(), *pins, "--target", packages], cwd=ROOT, check=True)
    for unused in [packages / "bin", *packages.glob("scipy/**/tests")]:
        shutil.rmtree(unused, ignore_errors=True)
    for unused in [*packages.glob("**/*.pyi"), *packages.glob("numpy/**/test_*.py")]:
        unused.unlink()
    if name == "base":
        _add_dgmon(packages)
    if name == "pdf":
        _add_pango(into)
    # /opt is read-only, and a zip file keeps no exact times, so Python must trust the bytecode as it is.
    compiling = ["-I", "-m", "compileall", "-q", "-f", "-j0", "--invalidation-mode", "unchecked-hash", "-d/opt/python"]
    subprocess.run([conda.prefix("python") / "bin" / "python3.13", *compiling, packages], check=True)


def _add_dgmon(packages: Path) -> None:
    left_out = shutil.ignore_patterns("__pycache__", "cli", "emulator")
    shutil.copytree(ROOT / "shared" / "dgmon", packages / "dgmon", ignore=left_out)
    shutil.copy(ROOT / "openapi.yaml", packages / "dgmon" / "service" / "api" / "routes")
    # boto3 is pinned here, and not left to the runtime, so that what was tested is what runs.
    for service in (packages / "botocore" / "data").iterdir():
        if service.is_dir() and service.name not in _SERVICES:
            shutil.rmtree(service)


def _add_pango(into: Path) -> None:
    prefix = conda.prefix("pango")
    opened = [prefix / "lib" / f"lib{name}" for name in _LIBRARIES]
    needed = re.findall(r"=> (/.*) \(0x", subprocess.check_output(["ldd", *opened], text=True))
    (into / "lib").mkdir()
    for library in {*opened, *map(Path, needed)}:
        if (real := library.resolve()).is_relative_to(prefix.resolve()):
            shutil.copy(real, into / "lib" / library.name)
            shutil.copytree(conda.licences_of(real, prefix.resolve()), into / "licences" / library.name)
    (into / "fonts").mkdir()
    shutil.copy(ROOT / "layers" / "pdf" / "fonts.conf", into / "fonts")
    for font in _FONTS:  # matplotlib's wheel is in the lock file, and holds them
        source = distribution("matplotlib").locate_file(f"matplotlib/mpl-data/fonts/ttf/{font}")
        shutil.copy(str(source), into / "fonts")


if __name__ == "__main__":
    if (sys.platform, platform.machine()) != ("linux", "x86_64"):
        sys.exit("The layers are built on x86-64 Linux, as Lambda runs them. Use WSL, a virtual machine or CI.")
    build(sys.argv[1], Path(sys.argv[2]).resolve())
