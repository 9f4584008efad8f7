"""`python -m scripts.system pango chromium npm`: what pip cannot bring. Root installs it; others are told how."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from dgmon.analysis.reports.pdf import install_command


def chromium() -> str | None:
    """The system's. Without one, Playwright uses its own."""
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


def _has_pango() -> bool:
    return subprocess.run([sys.executable, "-c", "import weasyprint"], capture_output=True).returncode == 0


def _apt(packages: list[str]) -> bool:
    if not shutil.which("apt-get") or os.geteuid():
        return False
    print(f"Installing {' '.join(packages)}", file=sys.stderr)
    for step in (["update"], ["install", "--yes", "--no-install-recommends", *packages]):
        environment = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        subprocess.run(["apt-get", "-qq", *step], check=True, stdout=subprocess.DEVNULL, env=environment)
    return True


def main(wanted: list[str]) -> None:
    if "pango" in wanted and not _has_pango() and not _apt(install_command().split()[3:]):
        sys.exit(f"Reports need the Pango library. Install it with: {install_command()}")
    if "chromium" in wanted and not chromium() and not _apt(["chromium", "fonts-liberation"]):
        subprocess.run([Path(sys.executable).with_name("playwright"), "install", "chromium"], check=True)
    if "npm" in wanted and not shutil.which("npm") and not _apt(["npm"]):
        sys.exit("The console's tests and linter need npm. It comes with Node.js: https://nodejs.org")


if __name__ == "__main__":
    main(sys.argv[1:])
