"""The library's imports point one way, as docs/architecture.md draws them."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
SOURCE = ROOT / "crates/weakspot/src"


def layers():
    """Each module's height, from the table in the manual."""
    rows = re.findall(r"^\| (\d+) \| ([^|]+) \|", (ROOT / "docs/architecture.md").read_text(), re.MULTILINE)
    return {module: int(height) for height, cell in rows for module in re.findall(r"`(\w+)`", cell)}


def imports(path, homes):
    code = re.sub(r"//.*", "", path.read_text().partition("#[cfg(test)]\nmod tests {")[0])
    for group, single in re.findall(r"\bcrate::(?:\{([^}]*)\}|(\w+))", code):
        yield from (homes.get(name, name) for name in re.findall(r"\w+", group or single))


def test_each_module_imports_only_from_lower_ones():
    heights, exports = layers(), re.findall(r"pub use (\w+)::([^;]+);", (SOURCE / "lib.rs").read_text())
    homes = {name: module for module, names in exports for name in re.findall(r"\w+", names)}
    modules = {path.stem for path in SOURCE.iterdir()} - {"lib", "testing"}
    assert modules == heights.keys()
    for path in SOURCE.rglob("*.rs"):
        own = path.relative_to(SOURCE).parts[0].removesuffix(".rs")
        if own in modules and "tests" not in (path.stem, path.parent.name):
            assert {used for used in imports(path, homes) if used != own and heights[used] >= heights[own]} == set(), (
                path
            )
