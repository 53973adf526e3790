"""Catena beside ProVerif, in processor time. Fails if their verdicts conflict, or if Catena does not finish."""
import argparse
import json
import re
import statistics
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from measure import Measure, measure

REPEATS = 3
# Lines in brackets, as in "RESULT (even …)", are about a weaker query than the one that was asked.
ANSWER = re.compile(r"^RESULT (?!\((?:even|but) ).*?event\((\w+)\b.* (is true|is false|cannot be proved)\.$", re.M)
# Whether no trace breaks the claim. ProVerif is asked for Reachable as "the claim is never reached".
HOLDS = {"proved": True, "unreachable": True, "attack": False, "reachable": False, "is true": True, "is false": False}


@dataclass
class Job:
    name: str
    model: Path
    options: list[str]
    translation: Path
    claims: dict[str, str]  # from the first event of a query to the claim's label, or PROTOCOL.ROLE#POSITION


@dataclass
class Outcome:
    ours: Measure
    theirs: Measure
    tally: Counter[str]
    conflicts: list[str]

    @property
    def ratio(self) -> float:
        return self.theirs.processor_seconds / self.ours.processor_seconds


def noise_jobs(folder: Path) -> Iterator[Job]:
    """proverif/XX.actor-after.pv goes with XX.spdl under --compromise actor,after."""
    for path in sorted(folder.glob("proverif/*.pv")):
        pattern, kinds = path.stem.split(".")
        options = [] if kinds == "none" else ["--compromise", kinds.replace("-", ",")]
        events = re.findall(r"^query.*?event\((got|secret)(\d+)", path.read_text(), re.M)
        claims = {event + number: ("s" if event == "got" else "d") + number for event, number in events}
        yield Job(path.stem, folder / f"{pattern}.spdl", options, path, claims)


def corpus_jobs(folder: Path, translator: Path) -> Iterator[Job]:
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "model.pv")
        for model in sorted(folder.rglob("*.spdl")):
            name = str(model.relative_to(folder))
            done = subprocess.run([sys.executable, "-B", translator, model], capture_output=True, text=True, check=False)
            named = re.findall(r"\(\* (claim\d+) (\S+) (\S+) (\d+) \w+ \*\)", done.stdout)
            if done.returncode or not named:
                print(f"{name[-41:]:42}left out: {(done.stderr.strip() or 'no query').splitlines()[-1]}")
                continue
            path.write_text(done.stdout)
            yield Job(name, model, [], path, {event: f"{protocol}.{role}#{place}" for event, protocol, role, place in named})


def statuses(output: str) -> dict[str, str]:
    """Catena's verdicts, by label and by position."""
    found, places = {}, Counter()
    for row in map(json.loads, output.splitlines()):
        role = f"{row['protocol']}.{row['role']}"
        places[role] += 1
        found[row["label"]] = found[f"{role}#{places[role]}"] = row["status"]
    return found


def run(job: Job, catena: Path, proverif: Path, limit: int) -> Outcome:
    ours = measure([str(catena), "verify", "--json", "--jobs=1", *job.options, job.model.name], limit, job.model.parent, REPEATS)
    theirs = measure([str(proverif), str(job.translation)], limit, repeats=REPEATS)
    verdicts, answers = statuses(ours.output) if ours.finished else {}, dict(ANSWER.findall(theirs.output))
    outcome = Outcome(ours, theirs, Counter(), [])
    for event, claim in job.claims.items():
        mine, other = HOLDS.get(verdicts.get(claim)), HOLDS.get(answers.get(event))
        if mine is None or other is None:
            outcome.tally["open for " + ("ProVerif" if mine is not None else "Catena" if other is not None else "both")] += 1
        elif mine == other:
            outcome.tally["agree"] += 1
        else:
            outcome.conflicts.append(f"{claim}: Catena says {verdicts[claim]}, and ProVerif that the query {answers[event]}")
    return outcome


def ending(result: Measure, limit: int) -> str:
    """The kernel counts in ticks, so a process may be stopped just short of its limit."""
    return "finished" if result.finished else "stopped" if result.processor_seconds > 0.9 * limit else "failed"


def summarise(title: str, outcomes: dict[str, Outcome]) -> None:
    if not outcomes:
        return
    ours = sum(outcome.ours.processor_seconds for outcome in outcomes.values())
    theirs = sum(outcome.theirs.processor_seconds for outcome in outcomes.values())
    ratios = {name: outcome.ratio for name, outcome in outcomes.items()}
    least = min(ratios, key=ratios.get)
    print(f"{len(outcomes)} {title}: Catena {ours:.3f} s, ProVerif {theirs:.3f} s, total ratio {theirs / ours:.1f}\n"
          f"  geometric mean {statistics.geometric_mean(ratios.values()):.1f}, least ratio {ratios[least]:.2f} on {least},"
          f" Catena slower on {sum(ratio < 1 for ratio in ratios.values())}")


def compare(jobs: Iterator[Job], catena: Path, proverif: Path, limit: int) -> bool:
    print(f"\nOne thread, user plus system seconds, at most {limit} for each.\n{'job':42}   Catena  ProVerif    ratio  verdicts")
    outcomes = {}
    for job in jobs:
        outcome = outcomes[job.name] = run(job, catena, proverif, limit)
        notes = [f"{count} {what}" for what, count in sorted(outcome.tally.items())]
        notes += [f"{who} {ending(side, limit)}" for who, side in (("Catena", outcome.ours), ("ProVerif", outcome.theirs)) if not side.finished]
        print(f"{job.name[-41:]:42}{outcome.ours.processor_seconds:9.4f}{outcome.theirs.processor_seconds:10.3f}{outcome.ratio:9.1f}  "
              + ", ".join(notes) + "".join(f"\n  CONFLICT {conflict}" for conflict in outcome.conflicts), flush=True)
    if not outcomes:
        sys.exit("no jobs were found")

    # A failure says nothing about speed, and a stopped run gives only a lower bound on the ratio.
    endings = {name: ending(outcome.theirs, limit) for name, outcome in outcomes.items()}
    print("\nProVerif: " + ", ".join(f"{count} {how}" for how, count in sorted(Counter(endings.values()).items())))
    timed = {name: outcome for name, outcome in outcomes.items() if outcome.ours.finished and endings[name] != "failed"}
    summarise("jobs that both finished", {name: outcome for name, outcome in timed.items() if outcome.theirs.finished})
    if "stopped" in endings.values():
        summarise("jobs with those where ProVerif was stopped, at the time it had used", timed)
    tally = sum((outcome.tally for outcome in outcomes.values()), Counter())
    conflicts = sum(len(outcome.conflicts) for outcome in outcomes.values())
    unfinished = sum(not outcome.ours.finished for outcome in outcomes.values())
    print(f"claims: {', '.join(f'{count} {what}' for what, count in sorted(tally.items()))}; {conflicts} conflict\n"
          f"jobs that Catena did not finish: {unfinished}")
    return not conflicts and not unfinished and bool(timed)


def main() -> int:
    def path(text: str) -> Path:
        if not Path(text).exists():
            raise argparse.ArgumentTypeError(f"{text} does not exist")
        return Path(text).resolve()

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("catena", type=path)
    parser.add_argument("proverif", type=path)
    parser.add_argument("--noise", type=path, help="a folder with PATTERN.spdl and proverif/PATTERN.KINDS.pv")
    parser.add_argument("--noise-seconds", type=int, default=600, help="the limit for one Noise job")
    parser.add_argument("--corpus", type=path, help="a folder of SPDL models")
    parser.add_argument("--corpus-seconds", type=int, default=2, help="the limit for one of them")
    parser.add_argument("--translator", type=path, help="spdl2pv.py, for the corpus")
    args = parser.parse_args()
    if not (args.noise or args.corpus) or bool(args.corpus) != bool(args.translator):
        parser.error("give --noise (NOISE), or --corpus and --translator (CORPUS and SPDL2PV), or all three")
    passed = not args.noise or compare(noise_jobs(args.noise), args.catena, args.proverif, args.noise_seconds)
    if args.corpus:
        passed &= compare(corpus_jobs(args.corpus, args.translator), args.catena, args.proverif, args.corpus_seconds)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
