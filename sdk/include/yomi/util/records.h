/* Reading and writing any game's records. Links with the SDK library. Any thread. */
#ifndef YOMI_UTIL_RECORDS_H
#define YOMI_UTIL_RECORDS_H

#include <yomi/ext/pass.h>
#include <yomi/ext/records.h>
#include <yomi/util/file.h>

YOMI_BEGIN_DECLS

/* The format that every game has, in ".moves" files, one game a line:
 *     [POSITION] MOVE MOVE{value=1.5 marked} ... {1-0}
 * The position, the notes and the outcome are optional, and # starts a comment line. */
extern const YomiFormat yomi_moves_format;

/* Reads a file in the format that its suffix, or else its content, shows. Errors, also those for
 * `skip`, start with the file and the line. */
bool yomi_records_read(const YomiGame *game, const char *path, YomiRecordSink *sink,
                       YomiError *error);

/* The format that writes files with this path's suffix; NULL with the choices in the error. */
const YomiFormat *yomi_records_writer(const YomiGame *game, const char *path, YomiError *error);

/* Builds a record move by move, for a format's reader or a game in progress. */
typedef struct YomiRecordBuilder {
    YomiRecord record; /* fill in names and the outcome yourself */
    const YomiGame *game;
    const YomiPass *pass;
    YomiState *start;
    YomiState *state; /* after the moves so far */
    YomiMove *moves;
    YomiNote *notes;
    YomiMove *scratch; /* room for max_moves */
} YomiRecordBuilder;

bool yomi_builder_init(YomiRecordBuilder *builder, const YomiGame *game, YomiError *error);
void yomi_builder_destroy(YomiRecordBuilder *builder);

/* Starts an empty record from a copy of `start`; NULL is the opening position. */
void yomi_builder_start(YomiRecordBuilder *builder, const YomiState *start);

/* Adds a move that is known to be legal. Fails only past the game's max_length. */
bool yomi_builder_play(YomiRecordBuilder *builder, YomiMove move, YomiError *error);

/* Reads a move, checks it and adds it, after an implied pass if one is due. */
bool yomi_builder_play_text(YomiRecordBuilder *builder, YomiSpan text, YomiError *error);

/* Starts afresh and reads one game as yomi_moves_format spells it. */
bool yomi_builder_read_line(YomiRecordBuilder *builder, YomiSpan line, YomiError *error);

/* Attaches a note to the last move. */
void yomi_builder_note(YomiRecordBuilder *builder, YomiNote note);

/* If the game is over, sets the record's outcome, ending and score from the rules. */
void yomi_builder_finish(YomiRecordBuilder *builder);

/* Writes the state after the first `length` moves. */
void yomi_record_replay(const YomiGame *game, const YomiRecord *record, uint32_t length,
                        YomiState *state);

/* Whether a state is the game's opening position. */
bool yomi_is_opening(const YomiGame *game, const YomiState *state);

/* A note as comment text, such as "value=1.5 marked"; "" for an empty note. */
#define YOMI_NOTE_TEXT 48
void yomi_note_format(YomiNote note, char text[YOMI_NOTE_TEXT]);

/* Reads such a comment. Any other comment gives an empty note. */
YomiNote yomi_note_parse(YomiSpan comment);

YOMI_END_DECLS
#endif
