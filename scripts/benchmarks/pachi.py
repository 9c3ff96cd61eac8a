"""Go simulations from the empty board, by yomi and by Pachi without its neural network."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from .timing import MANIFESTS, Contest, Failure, Run, Timing, run

SHORT = 1000  # simulations

# A name, the player of manifests/bench/go-*.ini, Pachi's arguments, and simulations on 9x9.
SEARCHES = [
    ("uniform playouts", "uct", ("--nopatterns", "--nojoseki", "threads=1,playout=light"), 20000),
    ("full player", "best", ("--patterns", "threads=1"), 8000),
]
SIZES = [(9, 1), (19, 4)]  # and how many times fewer simulations each gets


def run_yomi(yomi: Path, size: int, player: str, threads: int, count: int) -> Run:
    manifest = MANIFESTS / "bench" / f"go-{size}x{size}.ini"
    limits = ("--nodes", str(count), "--set", f"player.{player}.threads={threads}")
    return run(yomi, "search", manifest, "--player", player, *limits, "--json")


def search_yomi(yomi: Path, size: int, player: str, count: int) -> Timing:
    done = run_yomi(yomi, size, player, 1, count)
    return Timing(done.json()["nodes"], done.seconds)


def search_pachi(pachi: Path, size: int, arguments: tuple[str, ...], count: int) -> Timing:
    commands = f"boardsize {size}\nclear_board\nkomi 7.5\ngenmove b\nquit\n"
    # Its pattern files are in its folder.
    done = run(
        pachi, "--nodcnn", "-t", f"={count}", *arguments, commands=commands, folder=pachi.parent
    )
    found = re.search(r"/(\d+) games\)", done.err)
    if not found:
        raise Failure(f"Pachi reported no search:\n{done.err[-1000:]}")
    return Timing(int(found[1]), done.seconds)


def without_loading(search: Callable[[int], Timing], count: int) -> Timing:
    short, long = search(SHORT), search(SHORT + count)
    return Timing(long.work - short.work, long.seconds - short.seconds)


def contests(yomi: Path, pachi: Path) -> list[Contest]:
    return [
        Contest(
            f"Go {size}x{size}, {name}",
            "simulations",
            "Pachi",
            partial(without_loading, partial(search_yomi, yomi, size, player), count // fewer),
            partial(without_loading, partial(search_pachi, pachi, size, arguments), count // fewer),
        )
        for size, fewer in SIZES
        for name, player, arguments, count in SEARCHES
    ]


def by_the_clock(yomi: Path, size: int, threads: int, count: int) -> Timing:
    result = run_yomi(yomi, size, "best", threads, count).json()
    return Timing(result["nodes"], result["seconds"])


def thread_contests(yomi: Path) -> list[Contest]:
    return [
        Contest(
            f"Go {size}x{size}, full player, 2 threads",
            "simulations",
            "one thread",
            partial(by_the_clock, yomi, size, 2, 32000 // fewer),
            partial(by_the_clock, yomi, size, 1, 32000 // fewer),
        )
        for size, fewer in SIZES
    ]
