"""Shogi perft and search, by yomi and by YaneuraOu. Only yomi's perft includes its start."""

import re
import subprocess
import time
from functools import partial
from pathlib import Path

from .timing import MANIFESTS, Contest, Failure, Timing, run

CROWDED = "sfen l6nl/5+P1gk/2np1S3/p1p4Pp/3P2Sp1/1PPb2P1P/P5GS1/R8/LN4bKL w RGgsn5p 1"
MIDDLE = "sfen ln1g3nl/1r3kg2/p2p1ssp1/2p1ppp1p/1p5P1/2PPP1P1P/PPS1SP3/2G1G2R1/LNK4NL b Bb 1"
SEARCH_NODES = 500_000
HASH = {"USI_Hash": "32"}

# A name, a position, and a perft depth or 0 for a search.
TASKS = [
    ("perft 5 of the opening", "startpos", 5),
    ("perft 4 with 207 moves", CROWDED, 4),
    ("search of a middle game", MIDDLE, 0),
]


def process_seconds(pid: int) -> float:
    """Reads Linux's clock of another process, which also counts the threads that have ended."""
    return time.clock_gettime(~pid << 3 | 2)


def ask_engine(command: list[str], options: dict[str, str], position: str, depth: int) -> Timing:
    commands = [f"setoption name {name} value {value}" for name, value in options.items()]
    go = f"go perft {depth}" if depth else f"go nodes {SEARCH_NODES}"
    output = ""
    started = seconds = 0.0
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as usi:
        assert usi.stdin and usi.stdout
        print("usi", *commands, "isready", sep="\n", file=usi.stdin, flush=True)
        for line in usi.stdout:
            output += line
            if line.startswith("readyok"):
                started = process_seconds(usi.pid)
                print(f"position {position}", go, sep="\n", file=usi.stdin, flush=True)
            elif line.startswith(("Nodes searched", "bestmove")):
                seconds = process_seconds(usi.pid) - started
                print("quit", file=usi.stdin, flush=True)
    counts = re.findall(r"(?:Nodes searched:| nodes) (\d+)", output)
    if not counts or seconds <= 0:
        raise Failure(f"{command[0]} did not answer '{go}'")
    nodes = int(counts[-1])
    return Timing(nodes, seconds, nodes if depth else None)


def ask_yomi(yomi: Path, position: str, depth: int) -> Timing:
    if depth:
        done = run(yomi, "perft", "shogi", str(depth), "--position", position, "--json")
        nodes = int(done.json()["nodes"])
        return Timing(nodes, done.seconds, nodes)
    engine = [str(yomi), "engine", str(MANIFESTS / "shogi.ini"), "--player", "learned"]
    return ask_engine([*engine, "--set", "player.learned.time=0"], HASH, position, 0)


def ask_peer(peer: Path, position: str, depth: int) -> Timing:
    return ask_engine([str(peer)], {**HASH, "Threads": "1", "BookFile": "no_book"}, position, depth)


def contests(yomi: Path, peer: Path) -> list[Contest]:
    return [
        Contest(
            f"shogi, {name}",
            "nodes",
            "YaneuraOu",
            partial(ask_yomi, yomi, position, depth),
            partial(ask_peer, peer, position, depth),
        )
        for name, position, depth in TASKS
    ]
