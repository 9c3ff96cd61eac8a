/* What the record formats share: the ways a game closes, and a reader that assembles games. */
#ifndef SHOGI_RECORDS_H
#define SHOGI_RECORDS_H

#include "shogi.h"

#include <yomi/util/records.h>

/* The word that closes a record. A win or a loss is that of the side to move. */
typedef enum Closing {
    CLOSING_NONE,
    CLOSING_RESIGNED,
    CLOSING_MATED,
    CLOSING_TIME_LOSS,
    CLOSING_FOUL_LOSS,
    CLOSING_FOUL_WIN,
    CLOSING_DECLARED,
    CLOSING_DEFAULT_WIN,
    CLOSING_DEFAULT_LOSS,
    CLOSING_REPETITION,
    CLOSING_IMPASSE,
    CLOSING_CAPPED,
    CLOSING_DRAWN,
    CLOSING_NO_MATE,
    CLOSING_SUSPENDED,
    CLOSING_COUNT
} Closing;

typedef enum Fate { FATE_OPEN, FATE_WIN, FATE_LOSS, FATE_DRAW } Fate;

typedef struct ClosingWords {
    const char *kif;
    const char *csa; /* NULL if CSA has none */
    Fate fate;
    YomiEnding ending;
} ClosingWords;

extern const ClosingWords closings[CLOSING_COUNT];

/* The outcome of a game in which `side` has this fate. */
YomiOutcome outcome_of(Fate fate, uint32_t side);

enum { TAG_SIZE = 512 };

typedef enum Tag { TAG_BLACK, TAG_WHITE, TAG_EVENT, TAG_DATE, TAG_COUNT } Tag;

/* What is known of the game being read. */
typedef struct Draft {
    Layout layout;
    char tags[TAG_COUNT][TAG_SIZE];
    uint32_t line;       /* its first */
    uint32_t board_rows; /* one bit for each rank that a diagram gave */
    bool needs_board;    /* the handicap is none that we know */
    bool has_rest[2];    /* the side holds every piece that is nowhere else */
    bool has_content;    /* something shows that this is a game */
    bool started;        /* the layout is final */
    bool closed;         /* the main line has ended */
    bool failed;         /* it will be skipped for `error` */
    bool has_illegal;    /* the last move was not played, for `error` */
    bool is_foul;        /* and it could have been made on a real board */
    YomiError error;
} Draft;

typedef struct Reader Reader;
struct Reader {
    const Shogi *shogi;
    YomiRecordSink *sink;
    YomiError *fatal;
    YomiRecordBuilder builder;
    uint32_t line;
    uint32_t games;
    bool stopped; /* by the sink */
    Draft draft;
};

typedef void ReadLine(Reader *reader, YomiSpan line);

/* Calls read_line for each line that is not blank, trimmed. */
bool reader_run(const YomiGame *game, YomiSpan text, ReadLine *read_line, YomiRecordSink *sink,
                YomiError *error);

/* Hands over or skips the game so far, and begins another. */
void reader_next_game(Reader *reader);

/* Gives up on the game, for the first cause named. */
YOMI_PRINTF(2, 3) void reader_fail(Reader *reader, const char *format, ...);

void reader_tag(Reader *reader, Tag tag, YomiSpan text);

/* The position so far, which makes the layout final; NULL if the game has failed. */
const State *reader_state(Reader *reader);

/* Adds a move. An illegal one fails the game, unless it proves to be the foul that ended it. */
void reader_play(Reader *reader, YomiMove move, YomiSpan text);
void reader_refuse(Reader *reader, YomiSpan text, const char *reason);

/* Attaches a comment's note to the last move. */
void reader_note(Reader *reader, YomiNote note);
void reader_close(Reader *reader, Closing closing);

bool contains(YomiSpan text, const char *part);

/* A record being written. */
typedef struct Writer {
    const Shogi *shogi;
    const YomiRecord *record;
    FILE *out;        /* takes UTF-8 */
    YomiState *state; /* at first the record's start; the format plays the moves */
    uint32_t length;  /* of the record, less a final declaration */
    bool shift_jis;
    bool follows_another;
} Writer;

typedef void WriteGame(Writer *writer);

/* Runs write_game and encodes its text. `custom` is the format's customary encoding. */
bool writer_run(const YomiGame *game, const YomiRecord *record, WriteGame *write_game,
                Encoding custom, FILE *out, YomiError *error);

/* Writes "KEYtext" on one line, whatever the text holds; nothing if it is NULL. */
void writer_tag(const Writer *writer, const char *key, const char *text);

/* Writes the note of a move, if it has one, as a comment line. */
void writer_note(const Writer *writer, const char *prefix, uint32_t index);

/* How to close the record, once its moves have been played. */
Closing writer_closing(const Writer *writer);

/* Programs on Unix wrote EUC-JP. */
#define JAPANESE_ENCODINGS "CP932|EUC-JP"

extern const YomiFormat kif_format, kifu_format, ki2_format, ki2u_format, csa_format, usi_format;

/* kif_read.c: reads KIF and KI2 alike. */
bool kif_read(const YomiGame *game, const char *data, size_t length, YomiRecordSink *sink,
              YomiError *error);

#endif
