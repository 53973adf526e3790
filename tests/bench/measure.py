"""Running a program under measurement."""
import resource
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Measure:
    seconds: float
    processor_seconds: float
    megabytes: float
    output: str
    finished: bool


def processor_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(argv: list[str], folder: Path | None) -> tuple[float, float, subprocess.CompletedProcess]:
    start, used = time.perf_counter(), processor_time()
    done = subprocess.run(argv, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    return time.perf_counter() - start, processor_time() - used, done


def measure(argv: list[str], limit: int, folder: Path | None = None, repeats: int = 1) -> Measure:
    """One run, within `limit` processor seconds, for the output and the peak memory. If that is
    short, the times are medians of further runs without the wrappers."""
    with tempfile.NamedTemporaryFile("r") as usage:
        first = timed(["/usr/bin/time", "-qf", "%M", "-o", usage.name, "prlimit", f"--cpu={limit}", *argv], folder)
        megabytes = int(usage.read().split()[-1]) / 1024
    finished = first[2].returncode in (0, 1, 3)
    # A run that was stopped might never end without its limit.
    runs = [timed(argv, folder) for _ in range(repeats if finished and first[0] < 1 else 0)] or [first]
    return Measure(statistics.median(run[0] for run in runs), statistics.median(run[1] for run in runs), megabytes,
                   first[2].stdout.decode(errors="replace"), finished)
