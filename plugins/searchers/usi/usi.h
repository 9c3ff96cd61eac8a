/* A player that is an outside engine speaking the Universal Shogi Interface. */
#ifndef USI_USI_H
#define USI_USI_H

#include <yomi/util/outside.h>
#include <yomi/util/text.h>
#include <yomi/yomi.h>

typedef struct Usi {
    YomiSearcher base;
    const YomiGame *game;
    YomiOutside engine;
    const char *options; /* "Name=value, ..." */
    uint32_t threads;
    uint32_t depth;
    uint64_t nodes;

    bool is_fairy; /* Fairy-Stockfish, which reads clocks its own way */
    bool in_game;
    YomiState *scratch;
} Usi;

/* handshake.c: starts the engine and a game, as far as that has not been done. */
bool usi_prepare(Usi *usi, YomiError *error);

/* info.c: reads what follows "info" into `line`; true if it holds a value and a move. */
bool usi_read_info(Usi *usi, const YomiState *root, YomiSpan words, YomiResult *line);

#endif
