"""Omega from the built-in GDM models beside Omega from other models, under the attacks of warning.py.

    python benchmarks/omega.py crates/weakspot/models/gdm2.safetensors eu-powergrid.mtx.gz

Misses and false alarms are as defined there.
"""

import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from common import Weakspot, parser, print_table
from warning import ATTACKS, is_false_alarm


def main() -> None:
    options = parser(__doc__)
    options.add_argument("model", type=Path)
    options.add_argument("networks", nargs="+", type=Path)
    args = options.parse_args()
    weakspot = Weakspot.from_arguments(args)

    def summary(network: Path, failures: Path, *flags: object) -> Any:
        command = [weakspot.binary, "warn", network, "--removed", failures, "--summary", "--json", "--quiet", *flags]
        return json.loads(subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, check=False).stdout)

    choices = {"gdm": [], args.model.stem: ["--model", args.model]}
    misses, false_alarms = dict.fromkeys(choices, 0), dict.fromkeys(choices, 0)
    with tempfile.TemporaryDirectory() as folder:
        failures = Path(folder) / "failures.json"
        for network in args.networks:
            failures.write_text("")
            margin = summary(network, failures)["margin"]
            for attack in ATTACKS.values():
                weakspot.text("dismantle", network, "--seed", 1, "--method", *attack.split(), "--output", failures)
                for name, flags in choices.items():
                    found = summary(network, failures, "--no-margin", *flags)
                    lead = found["collapse_step"] - (found["omega_step"] or found["collapse_step"])
                    misses[name] += lead <= 0
                    false_alarms[name] += is_false_alarm(lead, margin, found["nodes"])
    print_table(
        ["Omega from", "misses", "false alarms"], [(name, misses[name], false_alarms[name]) for name in choices]
    )


if __name__ == "__main__":
    main()
