"""Two threads against one. No model takes a second at five runs, so these raise the bound or allow
type flaws. usage: threads.py CATENA [CORPUS]"""
import re
import statistics
import sys
import tempfile
from pathlib import Path

from measure import measure

ROOT = Path(__file__).resolve().parents[2]
PAIRS = 9


def compare(catena: str, command: str, model: Path, options: list[str]) -> None:
    """Finds the least bound that takes over a second, and takes the medians of several pairs there."""
    def run(bound: int, jobs: int) -> float:
        return measure([catena, command, "--json", str(model), *options, f"--max-runs={bound}", f"--jobs={jobs}"], 60).seconds

    bound = next((bound for bound in range(5, 31) if run(bound, 1) > 1), None)
    if bound:
        pairs = [(run(bound, 1), run(bound, 2)) for _ in range(PAIRS)]
        one, two = (statistics.median(side) for side in zip(*pairs))
        print(f"{command:7}{model.name:28} {' '.join(options):10} {bound:5} {one:9.2f} {two:9.2f} {one / two:6.2f}", flush=True)


def components(count: int) -> str:
    """Independent copies of one protocol, each an obligation of the planner."""
    text = (ROOT / "tests/search/obligations.spdl").read_text()
    text = "const Left, Right, Last;\n" + text[text.index("protocol Endless"):]
    return "".join(re.sub(r"\b(Endless|Left|Right|Last)\b", rf"\g<1>{k}", text) for k in range(count))


def main(catena: str, corpus: str = "") -> None:
    print(f"\n{'Threads':46}  runs     1 (s)     2 (s)  ratio")
    compare(catena, "verify", ROOT / "tests/search/endless.spdl", [])
    for name in ("protocols/IKE/ikev1-sig-a-perlman2", "protocols/ksl-lowe", "testing/compositionality-examples/th-1seq2-rename-ni") if corpus else ():
        compare(catena, "verify", Path(corpus, name + ".spdl"), ["--match=2"])
    with tempfile.TemporaryDirectory() as folder:
        for count in (4, 60):
            model = Path(folder, f"{count}-components.spdl")
            model.write_text(components(count))
            compare(catena, "prove", model, [])


if __name__ == "__main__":
    main(*sys.argv[1:])
