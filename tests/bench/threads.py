"""Two threads against one. No model takes a second at five runs, so these raise the bound or allow
type flaws. usage: threads.py CATENA [CORPUS]"""
import statistics
import sys
from pathlib import Path

from measure import measure

ROOT = Path(__file__).resolve().parents[2]


def compare(catena: str, model: Path, options: list[str]) -> None:
    """Finds the least bound that takes over a second, and takes the median of three pairs there."""
    def run(bound: int, jobs: int) -> float:
        return measure([catena, "verify", "--json", str(model), *options, f"--max-runs={bound}", f"--jobs={jobs}"], 60).seconds

    bound = next((bound for bound in range(5, 31) if run(bound, 1) > 1), None)
    if bound:
        pairs = [(run(bound, 1), run(bound, 2)) for _ in range(3)]
        one, two = (statistics.median(side) for side in zip(*pairs))
        print(f"{model.name:28} {' '.join(options):10} {bound:5} {one:9.2f} {two:9.2f} {one / two:6.2f}", flush=True)


def main(catena: str, corpus: str = "") -> None:
    print(f"\n{'Threads':39}  runs     1 (s)     2 (s)  ratio")
    compare(catena, ROOT / "tests/search/endless.spdl", [])
    for name in ("protocols/IKE/ikev1-sig-a-perlman2", "protocols/ksl-lowe", "testing/compositionality-examples/th-1seq2-rename-ni") if corpus else ():
        compare(catena, Path(corpus, name + ".spdl"), ["--match=2"])


if __name__ == "__main__":
    main(*sys.argv[1:])
