"""What needs no database of the caller's."""

from pathlib import Path
from typing import Unpack

from ssp.api.options import File, Run, SearchOptions
from ssp.services.demo import demo_in
from ssp.services.master_data.exporting import write_template
from ssp.services.planning.instances import solve_instance
from ssp.services.results.json_data import Json


def demo(folder: File = ".") -> Json:
    """Plan a sample fleet. The keys "database" and "report" name the files written."""
    return demo_in(Path(folder)).json()


def solve(file: File, *, trace: bool = False, **options: Unpack[SearchOptions]) -> Json:
    """Solve a benchmark instance of Hemmati et al. (2014)."""
    run = Run(SearchOptions, options)
    return solve_instance(Path(file), run.search(), None, run.interrupt).json(trace=trace)


def template(target: File = "ssp-template.xlsx") -> list[Path]:
    """Write an empty workbook, or a folder of CSV files, with every column explained."""
    return write_template(Path(target))
