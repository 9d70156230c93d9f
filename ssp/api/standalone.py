"""What needs no database of the caller's."""

from pathlib import Path
from typing import Unpack

from ssp.api.options import Caller, SolveOptions
from ssp.services.demo import run_demo
from ssp.services.master_data.exporting import write_template
from ssp.services.options.readers import File
from ssp.services.planning.instances import solve_instance
from ssp.services.planning.requests import SolveRequest
from ssp.services.results import shapes


def demo(folder: File = ".") -> shapes.Demo:
    """Plan a sample fleet. The keys "database" and "report" name the files written."""
    return run_demo(Path(folder)).json()


def solve(
    file: File, *, trace: bool = False, **options: Unpack[SolveOptions]
) -> shapes.SolvedInstance:
    """Solve a benchmark instance of Hemmati et al. (2014)."""
    monitor = Caller(options)
    return solve_instance(SolveRequest.read(file=file, **options), monitor).json(trace=trace)


def template(target: File = "ssp-template.xlsx") -> list[Path]:
    """Write an empty workbook, or a folder of CSV files, with every column explained."""
    return write_template(Path(target))
