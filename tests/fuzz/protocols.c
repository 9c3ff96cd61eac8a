/* Targets for GTP and USI: what a GUI sends us, and what an outside engine answers. */
#include "fuzz.h"

#include <fcntl.h>
#include <unistd.h>

#define RANDOM_PLAYERS "\n[player.best]\nplugin = random\n[player.mate]\nplugin = random\n"

static void serve(const char *manifest, const char *protocol, YomiSpan input) {
    fuzz_write("m.ini", yomi_span(manifest));
    fuzz_write("input", input);
    const int file = open("input", O_RDONLY | O_CLOEXEC);
    FUZZ_REQUIRE(file > STDIN_FILENO && dup2(file, STDIN_FILENO) == STDIN_FILENO);
    close(file);
    FUZZ_YOMI("engine", "m.ini", "--protocol", protocol);
}

void fuzz_gtp(YomiSpan input) {
    serve("[game]\nplugin = go\nsize = 5" RANDOM_PLAYERS, "gtp", input);
    serve("[game]\nplugin = othello" RANDOM_PLAYERS, "gtp", input);
}

void fuzz_usi(YomiSpan input) {
    serve("[game]\nplugin = shogi" RANDOM_PLAYERS, "usi", input);
}

#define REPLYING "\ncommand = cat replies\ntimeout = 5\n"

void fuzz_engine_replies(YomiSpan input) {
    fuzz_write("replies", input);
    fuzz_write("m.ini",
               yomi_span(input.length > 0 && input.data[0] == '='
                             ? "[game]\nplugin = go\nsize = 5\n[player.best]\nplugin = gtp" REPLYING
                             : "[game]\nplugin = shogi\n[player.best]\nplugin = usi\noptions = "
                               "Style=2" REPLYING));
    FUZZ_YOMI("search", "m.ini");
}
