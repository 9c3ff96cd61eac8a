"""Running programs, timing them, and printing the table of ratios."""

import json
import resource
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent.parent
MANIFESTS = ROOT / "manifests"


class Failure(Exception):
    """A program failed, or two that must agree did not."""


@dataclass(frozen=True)
class Run:
    out: str
    err: str
    seconds: float  # of the processor

    def json(self) -> Any:
        return json.loads(self.out)


@dataclass(frozen=True)
class Timing:
    work: float  # in the contest's unit
    seconds: float
    answer: object = None  # which both sides must share


@dataclass(frozen=True)
class Contest:
    work: str
    unit: str
    peer: str
    ours: Callable[[], Timing]
    theirs: Callable[[], Timing]


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(*command: str | Path, commands: str = "", folder: Path | None = None) -> Run:
    before = children_seconds()
    done = subprocess.run(
        command, input=commands, cwd=folder, capture_output=True, text=True, check=False
    )
    if done.returncode != 0:
        raise Failure(f"{command[0]} failed:\n{(done.stderr or done.stdout)[-1000:]}")
    return Run(done.stdout, done.stderr, children_seconds() - before)


def print_contests(contests: list[Contest], rounds: int) -> None:
    if contests:
        print(f"{'work':36}{'a second':13}{'peer':12}{'yomi':>10}{'peer':>10}{'ratio':>7}")
    for contest in contests:
        ours = theirs = 0.0
        for _ in range(rounds):
            own, peer = contest.ours(), contest.theirs()
            if own.answer != peer.answer:
                raise Failure(f"{contest.work}: yomi says {own.answer}, the peer {peer.answer}")
            ours = max(ours, own.work / max(own.seconds, 1e-6))
            theirs = max(theirs, peer.work / max(peer.seconds, 1e-6))
        print(
            f"{contest.work:36}{contest.unit:13}{contest.peer:12}"
            f"{ours:10.3g}{theirs:10.3g}{ours / theirs:7.2f}",
            flush=True,
        )
