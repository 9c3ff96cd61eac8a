/* What Othello's record formats share. */
#ifndef RECORDS_H
#define RECORDS_H

#include "othello.h"

#include <yomi/util/records.h>

extern const YomiFormat othello_pgn;
extern const YomiFormat othello_transcripts;
extern const YomiFormat othello_wthor;
extern const YomiFormat othello_obf;

/* Adds the moves of one word, such as "f5" or "F5D6C3". */
bool record_play_word(YomiRecordBuilder *builder, YomiSpan word, YomiError *error);

/* Sets the outcome and the score from Black's margin. */
void record_set_margin(YomiRecord *record, int32_t margin);

/* Reads the game of one line into the builder. */
typedef bool ReadLine(YomiRecordBuilder *builder, YomiSpan line, YomiError *error);

/* Reads a format with one game a line. Blank lines, and those that start with # or %, hold none. */
bool records_read_lines(const YomiGame *game, YomiSpan text, ReadLine *read_line,
                        YomiRecordSink *sink, YomiError *error);

/* The first line that would hold a game, for telling formats apart. */
YomiSpan records_first_line(YomiSpan text);

/* Starts the builder at a position given as text. */
bool record_start_at(YomiRecordBuilder *builder, YomiSpan position, YomiError *error);

#endif
