/* Japanese notation for moves and boards, as KIF, KI2 and the drawings use it. */
#ifndef SHOGI_JAPANESE_H
#define SHOGI_JAPANESE_H

#include "records.h"

extern const char *const kanji_pieces[SHOGI_TYPES]; /* one character each */
extern const char *const kanji_numbers[11];         /* 1 to 10 */
extern const char *const wide_digits[10];

/* japanese.c. Each takes from the front of the text, and gives 0 if it is not there. */
uint32_t japanese_take_type(YomiSpan *text);
uint32_t japanese_take_digit(YomiSpan *text);

/* Reads and plays the move at the front of the text, in KIF's style or KI2's. */
void japanese_read_move(Reader *reader, YomiSpan *text);

enum { JAPANESE_MOVE_TEXT = 48 };

/* KIF gives a move's origin; KI2 describes it only as far as it must. */
void japanese_kif_move(const ShogiPosition *position, YomiMove move, char text[JAPANESE_MOVE_TEXT]);
void japanese_ki2_move(const Shogi *shogi, const ShogiPosition *position, YomiMove move,
                       char text[JAPANESE_MOVE_TEXT]);

/* diagram.c */
bool diagram_read_rank(Layout *layout, uint32_t rank, YomiSpan text);
bool diagram_read_hand(Layout *layout, uint32_t side, YomiSpan text);

/* With `lettered`, ranks also get the letters that USI moves use. */
void diagram_write(const ShogiPosition *position, bool lettered, FILE *out);

#endif
