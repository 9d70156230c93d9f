"""How long a plan's risk takes to simulate, and what a reliability of 95% gives and costs.

python -m benchmarks.risk [CASE...]
"""

import sys
import tempfile
from pathlib import Path

from benchmarks.command import imported, ssp, warm_up
from benchmarks.markdown import print_table
from ssp.services.demo import run_demo

CASES = "paper-03", "world-50x130", "world-100x500"
FRESH = "--runs", 20_000, "--seed", 1


def measured(name: str, database: Path, period: tuple[str, ...]) -> dict[str, object]:
    def run(*arguments: object):
        return ssp("--db", database, *arguments)

    usual = run("plan", *period).output
    risk = run("plans", "risk")
    reliable = run("plan", *period, "--reliability", "95%")
    fresh = run("plans", "risk", *FRESH).output
    return {
        "Case": name,
        "Ships used": len(usual["schedules"]),
        "2,000 runs": f"{risk.seconds:.1f} s",
        "Riskiest cargo": f"{risk.output['least_kept']:.1%}",
        "At 95%": f"{fresh['least_kept']:.1%}",
        "Profit given up": f"{1 - reliable.output['profit'] / usual['profit']:.2%}",
        "Planning": f"{reliable.seconds:.1f} s",
    }


def main() -> None:
    warm_up()
    with tempfile.TemporaryDirectory() as folder:
        demo = run_demo(Path(folder)).json()
        period = "--start", demo["settings"]["start"], "--horizon", "60d"
        rows = [measured("demo", Path(demo["database"]), period)]
    for name in sys.argv[1:] or CASES:
        with imported(name) as case:
            rows.append(measured(name, case.database, case.period))
    print_table("Risk", rows)


if __name__ == "__main__":
    main()
