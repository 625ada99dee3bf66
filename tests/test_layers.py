"""Imports point one way, as docs/architecture.md draws them."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def layers(heading):
    """Each module's height, from the table under a heading of the manual."""
    section = (ROOT / "docs/architecture.md").read_text().partition(f"\n## {heading}\n")[2].partition("\n## ")[0]
    rows = re.findall(r"^\| (\d+) \| ([^|]+) \|", section, re.MULTILINE)
    return {module: int(height) for height, cell in rows for module in re.findall(r"`(\w+)`", cell)}


def imports(path, homes):
    code = re.sub(r"//.*", "", path.read_text().partition("#[cfg(test)]\nmod tests {")[0])
    for group, single in re.findall(r"\bcrate::(?:\{([^}]*)\}|(\w+))", code):
        yield from (homes.get(name, name) for name in re.findall(r"\w+", group or single))


@pytest.mark.parametrize(
    ("crate", "heading"),
    [("weakspot", "The library"), ("weakspot-report", "Summaries and reports"), ("weakspot-cli", "The command")],
)
def test_each_module_imports_only_from_lower_ones(crate, heading):
    source, heights = ROOT / "crates" / crate / "src", layers(heading)
    exports = re.findall(r"pub use (\w+)::([^;]+);", (source / "lib.rs").read_text())
    homes = {name: module for module, names in exports for name in re.findall(r"\w+", names)}
    modules = {path.stem for path in source.iterdir()} - {"lib", "main", "testing"}
    assert modules == heights.keys()
    for path in source.rglob("*.rs"):
        own = path.relative_to(source).parts[0].removesuffix(".rs")
        if own in modules and "tests" not in (path.stem, path.parent.name):
            upward = {used for used in imports(path, homes) if used != own and heights[used] >= heights[own]}
            assert upward == set(), path


def test_the_binding_uses_the_command_only_to_ship_it():
    sources = "".join(path.read_text() for path in (ROOT / "crates/weakspot-python/src").glob("*.rs"))
    assert re.findall(r"\b(?:weakspot_cli|clap)::\w+", sources) == ["weakspot_cli::main"]
