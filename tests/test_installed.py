"""Installed outside the checkout, from a wheel and from a git URL, the product runs with its migrations and pages."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.desk import SAMPLE_NIGHT
from tests.shared import ROOT

PARTS = ("pyproject.toml", "README.md", "exdate", "pipeline", "parsers", "schemas", "migrations")


def call(*command):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_the_installed_product_runs(tmp_path, way):
    source, home = tmp_path / "source", tmp_path / "venv"
    source.mkdir()
    for part in PARTS:
        if (ROOT / part).is_dir():
            shutil.copytree(ROOT / part, source / part, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / part, source)
    pip = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")
    if way == "wheel":
        call(*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, source)
        (target,) = tmp_path.glob("*.whl")
    else:
        git = ("git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.org")
        for step in ("init -q", "add .", "commit -q -m test"):
            call(*git, *step.split())
        target = f"git+{source.as_uri()}"
    venv.create(home)
    call(*pip, "--python", home / "bin" / "python", "install", "--no-deps", target)
    shutil.rmtree(source)
    # The libraries are borrowed from this environment. A path in a .pth file does not bring its editable installs.
    (packages,) = home.glob("lib/*/site-packages")
    (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))

    night = Path(shutil.copytree(ROOT / "data", tmp_path / "night"))
    environment = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "EXDATE_DB")}

    def exdate(line):
        command = [home / "bin" / "exdate", *line.split()]
        return subprocess.run(command, cwd=night, env=environment, capture_output=True, text=True, check=False)

    done = exdate(SAMPLE_NIGHT)
    assert (done.returncode, "Applied (3)" in done.stdout) == (3, True), done.stdout + done.stderr
    assert exdate("audit --out pack").returncode == 0
    assert (night / "pack" / "index.html").is_file()
