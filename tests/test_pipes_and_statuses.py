"""The command in a pipeline: standard output, closed pipes, and exit statuses that never give a false all-clear."""

import json
import os
import subprocess
from pathlib import Path

import pytest

GRID = Path(__file__).parents[1] / "examples" / "ieee-118.txt"
QUICK_WARN = ["warn", GRID, "--no-margin"]


@pytest.fixture
def run(binary, tmp_path):
    def run(*arguments, closed=False, **options):
        """With `closed`, nobody reads standard output."""
        reader, writer = os.pipe()
        os.close(reader)
        streams = {"stdout": writer if closed else subprocess.PIPE, "stderr": subprocess.PIPE}
        try:
            return subprocess.run([binary, *arguments], cwd=tmp_path, text=True, **streams, **options)
        finally:
            os.close(writer)

    return run


def test_a_closed_pipe_changes_neither_the_record_nor_the_status(run, tmp_path):
    whole, cut = (
        run(*QUICK_WARN, "--attack=degree", "-o", f"{name}.json", closed=name == "cut") for name in ("all", "cut")
    )
    assert (whole.returncode, cut.returncode) == (4, 4)
    assert (tmp_path / "cut.json").read_text() == (tmp_path / "all.json").read_text()
    assert run(*QUICK_WARN, "--attack=degree", closed=True).returncode == 4
    assert run("compare", GRID, "absent.txt", "-m", "degree", closed=True).returncode == 3


def test_a_stream_that_nobody_listens_to_is_left_without_an_all_clear(run):
    assert run(*QUICK_WARN, "--removed=-", input="1\n", closed=True).returncode == 141


@pytest.mark.parametrize("source", ["failures.txt", "-"])
def test_failures_that_name_no_node_are_an_error_with_a_near_match(source, run, tmp_path):
    (tmp_path / "towns.csv").write_text("source,target\nAalen,Bonn\nBonn,Celle\n")
    (tmp_path / "failures.txt").write_text("bonn\ncelle\n")
    done = run("warn", "towns.csv", f"--removed={source}", "-o", "record.json", input="bonn\ncelle\n")
    assert done.returncode == 1 and "no line names a node" in done.stderr and '"Bonn"' in done.stderr
    assert "collapsed" not in done.stdout and not (tmp_path / "record.json").exists()


@pytest.mark.parametrize(
    "arguments",
    [
        ["dismantle", GRID, "-m", "degree"],
        ["rank", GRID, "-m", "degree"],
        ["harden", GRID, "--nodes=1", "--effort=fast"],
        [*QUICK_WARN, "--attack=degree"],
        ["rewire", GRID],
    ],
    ids=lambda arguments: arguments[0],
)
def test_a_dash_is_standard_output(arguments, run, tmp_path):
    printed = run(*arguments, "-o", "-").stdout
    assert list(tmp_path.iterdir()) == []
    run(*arguments, "-o", "saved")
    assert printed == (tmp_path / "saved").read_text()


def test_a_dash_gives_way_to_json_and_leaves_no_journal(run, tmp_path):
    assert json.loads(run("dismantle", GRID, "-m", "degree", "-o", "-", "--json").stdout)["nodes"] == 118
    assert run("compare", GRID, "absent.txt", "-m", "degree", "-o", "-").stdout.startswith('"network","method"')
    assert run("generate", "er", "-n", "9", "-o", "-").stdout.startswith("%%MatrixMarket")
    assert list(tmp_path.iterdir()) == []


def test_json_escapes_what_could_steer_a_terminal(run, tmp_path):
    label = "a\x7f\x9b\u202e\u2066\u200fé"
    (tmp_path / "star.json").write_text(json.dumps([{"source": label, "target": str(leaf)} for leaf in range(9)]))
    printed = run("dismantle", "star.json", "-m", "degree", "--json").stdout
    assert json.loads(printed)["removals"] == [label] and printed.strip().isprintable()


@pytest.mark.parametrize(
    "arguments",
    [
        "dismantle absent --target=0",
        "dismantle absent --target-size=0 --measure=lcc",
        "evaluate absent --order=absent --target=7",
        "rank absent --damping=2",
        "compare absent --horizon=1",
        "harden absent --nodes=1 --target=1.5",
        "warn absent --attack=degree --collapse=0",
        "warn absent --attack=degree --omega-threshold=2",
        "generate er -n 3 -e 4",
        "generate power-law -n 9 --exponent=0.5",
        "train -o models --dropout=1.5",
        "train -o models --keep=0",
        "train -o models --depths=99",
    ],
)
def test_an_argument_out_of_range_is_a_mistake_in_the_arguments(arguments, run):
    assert run(*arguments.split()).returncode == 2


def test_the_first_edges_are_shown_by_info_and_after_a_guess(run, tmp_path):
    (tmp_path / "guessed.txt").write_text("".join(f"{900 + row / 2} n{row} n{row + 1}\n" for row in range(30)))
    shown = '"n0" – "n1", "n1" – "n2", "n2" – "n3"'
    assert shown in run("info", "guessed.txt").stdout and shown in run("rank", "guessed.txt", "-m", "degree").stderr
    assert json.loads(run("info", "guessed.txt", "--json").stdout)["first_edges"][0] == ["n0", "n1"]
    assert "first edges" not in run("rank", GRID, "-m", "degree").stderr


@pytest.mark.parametrize("command", ["dismantle", "compare -m degree,ci", "harden --edges=1", "warn --attack=degree"])
def test_the_next_step_is_to_open_a_report_that_was_asked_for(command, binary, tmp_path):
    (tmp_path / "path.txt").write_text("".join(f"{node} {node + 1}\n" for node in range(11)))
    arguments = [binary, *command.split(), "path.txt", "--effort=fast", "--report=mine.html"]
    last = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True).stdout.splitlines()[-1]
    assert last.startswith("Next: ") and last.endswith("open mine.html.") and "FILE.html" not in last
