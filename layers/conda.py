"""Python 3.13 and Pango from conda-forge, at the builds in NAME.lock. Run this to write new locks."""

import hashlib
import json
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[1]
#: Apart, or this Python would find Pango beside itself, and hide a library that the layer lacks.
_PACKAGES = {"python": "python=3.13", "pango": "pango"}


def prefix(name: str) -> Path:
    """Installed once for each version of its lock."""
    lock = (ROOT / "layers" / f"{name}.lock").read_text()
    place = ROOT / ".tools" / f"{name}-{hashlib.sha256(lock.encode()).hexdigest()[:8]}"
    if not (done := place / "installed").exists():
        _create("--prefix", str(place), "--no-deps", *lock.split())
        done.touch()
    return place


def licences_of(library: Path, place: Path) -> Path:
    """The folder of licences of the package that brought a file."""
    packages = {
        meta["name"]: meta for meta in (json.loads(path.read_text()) for path in place.glob("conda-meta/*.json"))
    }
    owner = next(name for name, meta in packages.items() if str(library.relative_to(place)) in meta["files"])
    package = packages["freetype" if owner == "libfreetype6" else owner]  # that one leaves them to its parent
    return Path(package["link"]["source"]) / "info" / "licenses"


def write_lock(name: str) -> None:
    packages = json.loads(_create("--name", "solving", "--dry-run", _PACKAGES[name]))["actions"]["LINK"]
    pins = (f"{meta['name']}={meta['version']}={meta['build']}\n" for meta in packages if meta["subdir"] == "linux-64")
    (ROOT / "layers" / f"{name}.lock").write_text("".join(sorted(pins)))


def _create(*arguments: str) -> bytes:
    if not shutil.which("micromamba"):
        raise SystemExit("The layers need micromamba, for Python 3.13 and Pango. Install it, and run this again.")
    own = ["--root-prefix", str(ROOT / ".tools" / "conda"), "--override-channels", "--channel", "conda-forge"]
    return subprocess.check_output(["micromamba", "create", "--yes", "--json", *own, *arguments])


if __name__ == "__main__":
    for each in _PACKAGES:
        write_lock(each)
