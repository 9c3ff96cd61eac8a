"""The cost of the plugin boundary: the same searches by plugins, and by one program that has the
whole stack linked in with link-time optimisation (tools/CMakeLists.txt)."""

import os
from functools import partial
from pathlib import Path

from .timing import MANIFESTS, Contest, Timing, run
from .yaneuraou import MIDDLE

OTHELLO = "--------------------O-----OOO-X--XOOOXX---XOXO-----X------------ X"

# A game, its manifest in manifests/bench, a player, and its limits.
SEARCHES = [
    (
        "othello",
        "othello",
        "alphabeta",
        ("--position", OTHELLO, "--set", "player.alphabeta.depth=11"),
    ),
    ("othello", "othello", "noisy-puct", ("--set", "player.noisy-puct.simulations=200000")),
    ("othello", "othello", "mcts", ("--set", "player.mcts.simulations=100000")),
    ("go", "go-9x9", "best", ("--nodes", "5000")),
    ("shogi", "shogi", "learned", ("--position", MIDDLE, "--set", "player.learned.nodes=300000")),
]


def search(program: Path, manifest: str, player: str, limits: tuple[str, ...]) -> Timing:
    path = MANIFESTS / "bench" / f"{manifest}.ini"
    result = run(program, "search", path, "--player", player, *limits, "--json").json()
    return Timing(result["nodes"], result["seconds"], (result["nodes"], result["pv"]))


def contests(yomi: Path) -> list[Contest]:
    build = yomi.parent.parent
    run("cmake", "--build", build, "--target", "static-stacks", "--parallel", str(os.cpu_count()))
    return [
        Contest(
            f"{manifest}, {player}",
            "nodes",
            "static",
            partial(search, yomi, manifest, player, limits),
            partial(search, yomi.with_name(f"yomi-static-{game}"), manifest, player, limits),
        )
        for game, manifest, player, limits in SEARCHES
    ]
