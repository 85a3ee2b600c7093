"""Times Standwalk beside PyPI's pyfvs on one Rainier plot over 100 years.

It needs the packages pyfvs and six.
Usage: python3 benches/against_pyfvs.py PROGRAM us_rainier.csv
"""

import csv
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PLOT = "AX15"
VISIT = "1983"
YEARS = 100
RUNS = 7
CM_PER_INCH = 2.54
HA_PER_ACRE = 0.40468564224
FVS_CODES = {
    "Pseudotsuga menziesii": "DF",
    "Tsuga heterophylla": "WH",
    "Thuja plicata": "RC",
    "Abies amabilis": "SF",
}
OTHER_SPECIES = "OT"
# FVS's own step, and the one nearest to a yield table's.
CYCLE_YEARS = [10, 5]

# It prints the seconds of the projection alone, and the last year that it reached.
RUN_FVS = """
import sys, time
from pyfvs import fvs
model = fvs.FVS("wc")
start = time.perf_counter()
model.execute_projection(sys.argv[1])
print(time.perf_counter() - start, model.summary["year"].max())
"""


def write_inputs(survey: Path, folder: Path) -> int:
    """Writes the plot for both programs, and returns its number of trees."""
    with survey.open(encoding="utf-8") as file:
        rows = [
            row
            for row in csv.DictReader(file)
            if (row["plot"], row["year"], row["status"]) == (PLOT, VISIT, "live")
        ]
    with (folder / "plot.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)

    records = ""
    for number, row in enumerate(rows, 1):
        per_acre = float(row["trees_per_ha"]) * HA_PER_ACRE
        code = FVS_CODES.get(row["species"], OTHER_SPECIES)
        inches = float(row["dbh_cm"]) / CM_PER_INCH
        records += f"{1:4}{number:7}{per_acre:6.3f}1{code:3}{inches:5.1f}\n"

    for cycle in CYCLE_YEARS:
        keywords = [
            "STDIDENT",
            PLOT,
            f"DESIGN    {-1:10}{1:10}{0:10}{1:10}",
            f"INVYEAR   {VISIT:>10}",
            f"TIMEINT   {0:10}{cycle:10}",
            f"NUMCYCLE  {YEARS // cycle:10}",
            "TREEFMT",
            "(I4,I7,F6.0,I1,A3,F5.1,F3.1,2F3.0,F4.1,I1,3(I2,I2),2I1,I2,2I3,2I1,F3.0)",
            "",
            "TREEDATA",
            "PROCESS",
            "STOP",
        ]
        (folder / f"step{cycle}.key").write_text("\n".join(keywords) + "\n")
        (folder / f"step{cycle}.tre").write_text(records)
    return len(rows)


def timed(command: list[str], folder: Path) -> tuple[float, str]:
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True)
    return time.perf_counter() - start, done.stdout


def main(program: str, survey: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        trees = write_inputs(Path(survey), folder)
        grow = [str(Path(program).resolve()), "grow", "plot.csv", "--site-factor", "1"]
        seconds: dict[str, list[float]] = {}

        for _ in range(RUNS):
            whole = timed([*grow, "--years", str(YEARS)], folder)[0]
            reading = timed([*grow, "--years", "0"], folder)[0]
            seconds.setdefault("Standwalk, yearly: the command", []).append(whole)
            seconds.setdefault("Standwalk, yearly: growing alone", []).append(whole - reading)

            for cycle in CYCLE_YEARS:
                whole, said = timed([sys.executable, "-c", RUN_FVS, f"step{cycle}.key"], folder)
                alone, last_year = said.split()[-2:]
                assert int(last_year) == int(VISIT) + YEARS, said
                seconds.setdefault(f"pyfvs, by {cycle} years: the command", []).append(whole)
                seconds.setdefault(f"pyfvs, by {cycle} years: growing alone", []).append(float(alone))

    print(f"{trees} trees for {YEARS} years, the median of {RUNS} runs")
    for what, times in seconds.items():
        print(f"{what:<40}{statistics.median(times) * 1000:8.0f} ms")


if __name__ == "__main__":
    main(*sys.argv[1:])
