"""The nights of work in the shared folder, played by its own tool on each database."""

import os
import shlex
import subprocess
import sys

import pytest

from tests.shared import ROOT, SHARED, needs_shared

SCENARIOS = sorted(path.parent for path in SHARED.glob("scenarios/*/scenario.toml"))


@needs_shared
@pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda path: path.name)
def test_scenario_holds(scenario, location):
    environment = os.environ | {"EXDATE": shlex.join([sys.executable, "-m", "exdate"]), "PYTHONPATH": str(ROOT)}
    database = ["--db", location] if location.startswith("postgresql://") else []
    command = [sys.executable, SHARED / "tools" / "scenario", *database, scenario]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout.strip()) == (0, "1 of 1 scenarios hold"), done.stdout + done.stderr
