"""Catena on a set of models, beside Scyther if that is given.

usage: compare.py CATENA [--scyther PATH] [--corpus DIR] [--middling]
"""
import argparse
import csv
import json
import re
import statistics
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from measure import Measure, measure

ROOT = Path(__file__).resolve().parents[2]
RUNS = 5
LIMIT = 40


@dataclass
class Outcome:
    measure: Measure
    verdicts: Counter[str]
    states: int

    def __str__(self) -> str:
        seconds = f"{self.measure.processor_seconds:.4f}" if self.measure.finished else f">{LIMIT}"
        verdicts = "/".join(str(self.verdicts[kind]) for kind in ("proved", "bounded", "attack"))
        return f"{seconds:>8} {self.measure.megabytes:6.1f} {self.states or '-':>9} {verdicts:>8}"


def run_catena(catena: Path, model: Path) -> Outcome:
    result = measure([str(catena), "verify", "--json", "--jobs=1", f"--max-runs={RUNS}", model.name], LIMIT, model.parent, 5)
    rows = [json.loads(line) for line in result.output.splitlines()]
    names = {"reachable": "proved", "unreachable": "attack"}
    return Outcome(result, Counter(names.get(row["status"], row["status"]) for row in rows), sum(row["states"] for row in rows))


def run_scyther(scyther: Path, model: Path) -> Outcome:
    result = measure([str(scyther), "--plain", "--count-states", f"--max-runs={RUNS}", model.name], LIMIT, model.parent, 5)
    claims = [line for line in result.output.splitlines() if line.startswith("claim")]
    verdicts = Counter("attack" if "\tFail" in line else "bounded" if "within bounds" in line else "proved" for line in claims)
    return Outcome(result, verdicts, sum(map(int, re.findall(r"states=(\d+)", result.output))))


def column(path: Path, name: str) -> dict[str, str]:
    with path.open(encoding="utf-8") as table:
        return {row["file"]: row[name] for row in csv.DictReader(table, delimiter="\t")}


def middling_models(corpus: Path) -> list[str]:
    return [name for name, seconds in column(corpus / "seconds.tsv", "seconds").items() if seconds != "timeout" and float(seconds) >= 1]


def summarise(corpus: Path, ours: dict[str, Outcome], theirs: dict[str, Outcome]) -> None:
    hard = [name for name in column(corpus / "hard.tsv", "file") if name in ours]
    if hard:
        print(f"hard models finished within {LIMIT} s: {sum(ours[name].measure.finished for name in hard)} of {len(hard)},"
              f" the slowest in {max(ours[name].measure.processor_seconds for name in hard):.3f} s")
    if not theirs:
        return
    print(f"  Scyther finished {sum(theirs[name].measure.finished for name in hard)}")
    for title, names in (("models listed at 1 to 40 s", middling_models(corpus)), ("all models", list(ours))):
        ratios = [min(theirs[name].measure.processor_seconds, LIMIT) / ours[name].measure.processor_seconds for name in names]
        print(f"{len(names)} {title}: times faster, geometric mean {statistics.geometric_mean(ratios):.1f}, least {min(ratios):.2f}")
        # Unlike times, these are the same on every machine.
        ratios = [theirs[name].states / ours[name].states for name in names if theirs[name].states and ours[name].states]
        print(f"  {len(ratios)} with states counted: times fewer, geometric mean {statistics.geometric_mean(ratios):.1f}, least {min(ratios):.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("catena", type=Path)
    parser.add_argument("--scyther", type=Path)
    parser.add_argument("--corpus", type=Path)
    parser.add_argument("--middling", action="store_true", help="only the corpus models listed at 1 to 40 s")
    args = parser.parse_args()
    folder = (args.corpus or ROOT / "sessions/models").resolve()
    names = sorted(str(path.relative_to(folder)) for path in folder.rglob("*.spdl"))
    if args.middling:
        names = middling_models(folder)
    heading = " seconds     MB    states verdicts"
    print(f"One thread, {RUNS} runs, processor time; verdicts are proved/bounded/attack.\n{'':44}Catena{'Scyther' if args.scyther else '':>37}")
    print(f"{'model':42}{heading}{' |' + heading if args.scyther else ''}")
    ours, theirs = {}, {}
    for name in names:
        ours[name] = run_catena(args.catena.resolve(), folder / name)
        if args.scyther:
            theirs[name] = run_scyther(args.scyther.resolve(), folder / name)
        print(f"{name[-41:]:42}{ours[name]}{f' |{theirs[name]}' if theirs else ''}", flush=True)
    print(f"\nall {len(names)} models: {sum(outcome.measure.processor_seconds for outcome in ours.values()):.2f} s,"
          f" peak memory {max(outcome.measure.megabytes for outcome in ours.values()):.1f} MB")
    if args.corpus:
        summarise(folder, ours, theirs)


if __name__ == "__main__":
    main()
