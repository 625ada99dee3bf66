"""How early Omega and the margin warn under six attacks, and how often they warn for nothing.

    python benchmarks/warning.py eu-powergrid.mtx.gz roads-california.mtx.gz

The attacks use seed 1 and the monitor seed 0. A miss is a warning that does not come before the
collapse. A false alarm is a warning that stands while more than ten times the intact network's
margin, and more than 2% of its nodes, are still to fail before the collapse.
"""

import json
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from common import Weakspot, parser, print_row, print_table

ATTACKS = {
    "random": "random --replay plain",
    "degree": "degree --replay plain",
    "betweenness": "betweenness --replay plain",
    "Min-Sum+R": "min-sum --reinsert --replay plain",
    "GND+R": "gnd --reinsert --replay plain",
    "auto": "auto",
}


def is_false_alarm(steps_left: int, intact_margin: int, nodes: int) -> bool:
    return steps_left > max(10 * intact_margin, 0.02 * nodes)


@dataclass(frozen=True)
class Run:
    """The readings of one attack up to the collapse, and the seconds that each update took."""

    readings: list[dict[str, Any]]
    seconds: list[float]
    slcc_peak: int
    nodes: int

    @property
    def collapse(self) -> int:
        return len(self.readings) - 1

    def warning(self, signal: str) -> int | None:
        return next((int(row["step"]) for row in self.readings[:-1] if signal in row["alerts"]), None)

    def is_false_alarm(self, signal: str) -> bool:
        step = self.warning(signal)
        return step is not None and is_false_alarm(self.collapse - step, self.readings[0]["margin"], self.nodes)

    def cell(self, signal: str) -> str:
        step = self.warning(signal)
        return "**miss**" if step is None else f"{step}{' (false)' if self.is_false_alarm(signal) else ''}"

    def bounded_steps(self) -> int:
        return sum(row["margin"] <= self.collapse - row["step"] for row in self.readings[:-1])


def watch(weakspot: Weakspot, network: Path, attack: str) -> Run:
    result = weakspot.json("dismantle", network, "--seed", 1, "--method", *attack.split())
    readings, arrivals = [], []
    with tempfile.NamedTemporaryFile("w", suffix=".json") as order:
        print(json.dumps(result), file=order, flush=True)
        command = [str(weakspot.binary), "warn", str(network), "--removed", order.name, "--json", "--quiet"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as monitor:
            for line in monitor.stdout or []:
                arrivals.append(time.perf_counter())
                readings.append(json.loads(line))
                if "collapse" in readings[-1]["alerts"]:
                    monitor.kill()
                    break
    seconds = [later - earlier for earlier, later in zip(arrivals, arrivals[1:], strict=False)]
    return Run(readings, seconds, result["slcc_peak"]["step"], result["nodes"])


def main() -> None:
    options = parser(__doc__)
    options.add_argument("networks", nargs="+", type=Path)
    options.add_argument("--attacks", nargs="+", choices=ATTACKS, default=list(ATTACKS))
    args = options.parse_args()
    weakspot = Weakspot.from_arguments(args)
    print_table(
        ["network", "attack", "collapse", "SLCC peak", "Omega warns", "margin warns", "margin at 0", "median ms"]
    )
    runs = []
    for network in args.networks:
        for attack in args.attacks:
            runs.append(run := watch(weakspot, network, ATTACKS[attack]))
            signals = [run.cell("omega"), run.cell("margin"), run.readings[0]["margin"]]
            pace = f"{1000 * statistics.median(run.seconds):.0f}"
            print_row(network.name.split(".")[0], attack, run.collapse, run.slcc_peak, *signals, pace)
    print()
    for signal in ("omega", "margin"):
        misses = sum(run.warning(signal) is None for run in runs)
        print(f"{signal}: {misses} misses, {sum(run.is_false_alarm(signal) for run in runs)} false alarms")
    bounded, steps = sum(run.bounded_steps() for run in runs), sum(run.collapse for run in runs)
    print(f"the margin is no more than the steps left in {bounded} of {steps} steps")


if __name__ == "__main__":
    main()
