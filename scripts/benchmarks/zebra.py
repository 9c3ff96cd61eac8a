"""Othello endgames, solved exactly by yomi and by Zebra, in a new process for each."""

import re
import tempfile
from functools import partial
from pathlib import Path

from .timing import MANIFESTS, Contest, Failure, Timing, run

COUNT = 5


def solve_with_yomi(yomi: Path, positions: list[str]) -> Timing:
    search = ("search", str(MANIFESTS / "othello-endgame.ini"), "--player", "solver", "--json")
    runs = [run(yomi, *search, "--position", position) for position in positions]
    scores = [round(each.json()["value"]) for each in runs]
    return Timing(len(runs), sum(each.seconds for each in runs), scores)


def solve_with_zebra(zebra: Path, positions: list[str]) -> Timing:
    seconds, scores = 0.0, []
    for position in positions:
        with tempfile.TemporaryDirectory() as scratch:
            script, result = Path(scratch, "in"), Path(scratch, "out")
            script.write_text(position + "\n")
            # Zebra looks for coeffs2.bin in its working directory. Scripts need no book.
            seconds += run(zebra, "-n", "1", "-script", script, result, folder=zebra.parent).seconds
            discs = re.search(r"(\d+) - +(\d+)", result.read_text())
        if not discs:
            raise Failure(f"{zebra} gave no score for {position}")
        margin = int(discs[1]) - int(discs[2])
        scores.append(margin if position.endswith("X") else -margin)
    return Timing(len(positions), seconds, scores)


def contests(yomi: Path, zebra: Path, obf: Path) -> list[Contest]:
    games = run(yomi, "replay", "othello", obf, "--json").json()["games"]
    positions = [game["position"] for game in games[:COUNT]]
    ours = partial(solve_with_yomi, yomi, positions)
    theirs = partial(solve_with_zebra, zebra, positions)
    return [Contest(f"Othello, {len(positions)} endgames", "endgames", "Zebra", ours, theirs)]
