"""How the cost grows with the input. usage: scaling.py CATENA"""
import re
import sys
import tempfile
from pathlib import Path

from measure import measure

ROOT = Path(__file__).resolve().parents[2]


def ladder(name: str, stages: int) -> tuple[str, list[str]]:
    """A key ladder, and the options that chain it."""
    text = (ROOT / f"sessions/models/{name}.spdl").read_text()
    head, stage = text[:text.index("const T2a")], text[text.index("const T2a"):text.index("const T3a")]
    return (head + "".join(stage.replace("2", str(k)) for k in range(2, stages + 1)),
            [f"--chain=S{k}.c{k}:S{k + 1}.d" for k in range(1, stages)])


def copies(count: int) -> str:
    """Renamed copies of a model of 1.5 KB."""
    text = (ROOT / "sessions/models/wimax.spdl").read_text()
    return "".join(re.sub(r"\b(P|Q|R|h[123]|akid2?)\b", rf"\g<1>-{k}", text) for k in range(count))


def loading(catena: str, model: Path) -> None:
    print("\nLoading\n   bytes   seconds       MB  microseconds for each further KB")
    base = None
    for count in (2, 18, 180, 1800):
        size = model.write_text(copies(count))
        result = measure([catena, str(model)], 600, repeats=21)
        base = base or (size, result.seconds)
        rate = f"{(result.seconds - base[1]) * 1e9 / (size - base[0]):.0f}" if size > base[0] else "-"
        print(f"{size:8} {result.seconds:9.4f} {result.megabytes:8.1f} {rate:>8}")


def climbing(catena: str, name: str, model: Path) -> None:
    print(f"\n{name}, by `catena prove`\nstages   seconds       MB  times the row above  claims proved")
    above = 0.0
    for stages in (10, 100, 1000):
        text, links = ladder(name, stages)
        model.write_text(text)
        result = measure([catena, "prove", "--json", str(model), *links], 600, repeats=21)
        proved = result.output.count('"status":"proved"')
        ratio = result.seconds / (above or result.seconds)
        print(f"{stages:6} {result.seconds:9.4f} {result.megabytes:8.1f} {ratio:20.1f} {proved:8} of {4 * stages}")
        above = result.seconds


def main(catena: str) -> None:
    print()
    for name in ("wimax", "tls13", "kerberos", "wpa2", "key-update"):
        proof = measure([catena, "run", str(ROOT / f"lua/proofs/{name}.lua")], 60, repeats=21)
        print(f"{name}.lua: {proof.seconds:.4f} s, {proof.megabytes:.1f} MB")
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "ladder.spdl")
        climbing(catena, "ladder", model)
        climbing(catena, "ladder-derived", model)
        loading(catena, model)


if __name__ == "__main__":
    main(sys.argv[1])
