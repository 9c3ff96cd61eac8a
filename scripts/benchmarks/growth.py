"""The time and the memory of jobs at their usual size, and at ten times that."""

import os
import subprocess
import tempfile
from pathlib import Path

from .timing import MANIFESTS, Failure

STACK = f"""
include = {MANIFESTS / "bench" / "othello.ini"}
[league]
players = random, random, random, random, random
[train]
plugin = regression
evaluator = patterns
output = learned.weights
records = games.pgn
epochs = 1
"""

# A job, its usual size, and its command; {} is the size. Later jobs read what earlier ones wrote.
JOBS = [
    ("mcts, simulations", 50000, "search m.ini --player mcts --set player.mcts.simulations={}"),
    ("league, games of 10 pairs", 500, "league m.ini -j1 --db {}.db --set league.games={}"),
    ("report on that league", 500, "report {}.db -o page.html"),
    ("export of it as PGN", 500, "export {}.db -o {}.pgn"),
    ("replay of that file", 500, "replay othello {}.pgn"),
    ("regression on that file", 500, "train m.ini -j1 --set train.records={}.pgn"),
]


def measure(yomi: Path, command: str, folder: str) -> tuple[float, float]:
    """Processor seconds, and the megabytes of the largest process."""
    with tempfile.TemporaryFile("w+") as log:
        words = [str(yomi), *command.split()]
        with subprocess.Popen(words, cwd=folder, stdout=subprocess.DEVNULL, stderr=log) as child:
            _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            log.seek(0)
            raise Failure(f"yomi {command} failed:\n{log.read()[-1000:]}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def print_growth(yomi: Path) -> None:
    print(f"{'job':28}{'size':>7}{'seconds':>9}{'at 10x':>8}{'MB':>6}{'at 10x':>8}")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "m.ini").write_text(STACK, encoding="utf-8")
        for name, size, command in JOBS:
            usual, large = (
                measure(yomi, command.replace("{}", str(count)), folder)
                for count in (size, 10 * size)
            )
            print(
                f"{name:28}{size:7}{usual[0]:9.2f}{large[0]:8.2f}{usual[1]:6.0f}{large[1]:8.0f}",
                flush=True,
            )
