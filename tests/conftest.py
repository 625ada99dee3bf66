import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def binary():
    """The command that `cargo test` built, or the one named by WEAKSPOT."""
    target = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
    return Path(os.environ.get("WEAKSPOT", target / "debug" / "weakspot"))


@pytest.fixture
def shared(request):
    """The reference data, without which a test is skipped unless WEAKSPOT_REQUIRE_SHARED is set."""
    folder = ROOT.parent / "shared"
    if not (folder / "networks").exists() and "WEAKSPOT_REQUIRE_SHARED" not in os.environ:
        pytest.skip(f"{request.node.name}: the reference data is not beside the checkout")
    return folder


@pytest.fixture
def command(binary):
    """Runs the command, and returns its JSON."""

    def run(*arguments):
        done = subprocess.run([binary, *map(str, arguments), "--json"], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return run


@pytest.fixture(scope="session")
def untimed():
    """A comparison's JSON less its timings."""

    def strip(value):
        if isinstance(value, dict):
            return {key: strip(item) for key, item in value.items() if key != "seconds"}
        return [strip(item) for item in value] if isinstance(value, list) else value

    return strip
