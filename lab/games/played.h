/* A finished game, as it travels from a worker to the database. */
#ifndef LAB_GAMES_PLAYED_H
#define LAB_GAMES_PLAYED_H

#include "stats/standings.h"

#include <cjson/cJSON.h>
#include <yomi/ext/seats.h>
#include <yomi/util/records.h>

/* What one seat spent on its moves. */
typedef struct Effort {
    uint64_t moves;
    uint64_t nodes;
    double seconds;
} Effort;

/* One flat block, so that it can be sent as it is. Arrays are by seat. */
typedef struct PlayedGame {
    uint64_t index;
    uint32_t seats;
    YomiEnding ending;
    uint32_t players[YOMI_MAX_SEATS];
    uint32_t places[YOMI_MAX_SEATS]; /* how many seats did better */
    double scores[YOMI_MAX_SEATS];   /* NAN unless the rules ended the game */
    Effort efforts[YOMI_MAX_SEATS];
    uint32_t opening_length;
    uint32_t chance_moves; /* that the referee drew for nature */
    uint32_t line_length;
    char cause[400]; /* of a forfeit */
    char line[];     /* the moves, as yomi_moves_format spells them */
} PlayedGame;

size_t played_size(const PlayedGame *game);

/* What a seat won: 2 for ending ahead of another seat and 1 for ending level, over all others. */
uint32_t played_half_points(const PlayedGame *game, uint32_t seat);

/* Unknown with more than two seats. */
YomiOutcome played_outcome(const PlayedGame *game);

/* Ends the game with `seat` last and the others level. */
YOMI_PRINTF(4, 5)
void played_forfeit(PlayedGame *game, uint32_t seat, YomiEnding ending, const char *format, ...);

bool played_is_forfeit(const PlayedGame *game);

/* The player who came last, such as the one who forfeited. */
uint32_t played_loser(const PlayedGame *game);

typedef struct ResultText {
    char text[4 * YOMI_MAX_SEATS];
} ResultText;

/* "1-0", "0-1" or "1/2"; with more seats, as in "0-1-0" or "1/2-0-1/2". */
ResultText played_result(const PlayedGame *game);

/* Names the game's players as a set, whatever their seats. */
uint64_t table_key(const uint32_t *players, uint32_t seats);

/* Embed it as a first member. */
typedef struct GameVisitor GameVisitor;
struct GameVisitor {
    bool (*visit)(GameVisitor *visitor, const PlayedGame *game, YomiError *error);
};

/* The game as a row of `export`. The caller deletes it. */
cJSON *played_json(const PlayedGame *game, const Standings *standings);

/* Replays the game into the builder's record, with the players' names from the standings. */
bool played_to_record(const PlayedGame *game, const Standings *standings,
                      YomiRecordBuilder *builder, YomiError *error);

#endif
