"""Running a program under measurement."""
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Measure:
    seconds: float
    megabytes: float
    output: str
    finished: bool


def measure(argv: list[str], limit: float, folder: Path | None = None, repeats: int = 1) -> Measure:
    """One run for output and peak memory, then the median wall time of more if it is short."""
    with tempfile.NamedTemporaryFile("r") as usage:
        start = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-qf", "%M", "-o", usage.name, "timeout", "-s", "KILL", "--foreground", str(limit), *argv],
                              cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, check=False)
        first = time.perf_counter() - start
        megabytes = int(usage.read().split()[-1]) / 1024
    times = []
    for _ in range(repeats if first < 1 else 0):
        start = time.perf_counter()
        subprocess.run(argv, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False)
        times.append(time.perf_counter() - start)
    return Measure(statistics.median(times or [first]), megabytes, done.stdout.decode(errors="replace"), first < limit)
