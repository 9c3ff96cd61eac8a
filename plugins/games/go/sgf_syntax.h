/* SGF below its meaning: tokens, the games of a collection, and their encodings. */
#ifndef GO_SGF_SYNTAX_H
#define GO_SGF_SYNTAX_H

#include <yomi/util/text.h>

typedef enum SgfToken {
    SGF_END,
    SGF_OPEN,
    SGF_CLOSE,
    SGF_NODE,
    SGF_VALUE, /* one [value] of the property `name` */
    SGF_JUNK
} SgfToken;

/* Encodings in which the second byte of a character may look like ']' or '\'. */
typedef enum SgfBytes { SGF_SINGLE_BYTES, SGF_SHIFT_JIS, SGF_DOUBLE_BYTES } SgfBytes;

typedef struct SgfScanner {
    const char *at, *end;
    SgfBytes bytes;
    char name[4];  /* upper case; cut to three letters, which no known property has */
    YomiSpan text; /* of the last token; a value without its brackets, escapes intact */
} SgfScanner;

SgfScanner sgf_scanner(YomiSpan text, SgfBytes bytes);
SgfToken sgf_next(SgfScanner *scanner);

/* Resolves a value's escapes and turns its line breaks into spaces. Cuts what does not fit. */
void sgf_unescape(YomiSpan value, char *text, size_t capacity);

/* Counts "\n", "\r\n" and "\r". */
uint32_t sgf_count_lines(const char *from, const char *to);

/* Moves `rest` to the start of its next game; false if there is none. */
bool sgf_find_game(YomiSpan *rest);

/* Takes the game at the start of `rest`, as UTF-8. `converted` is to be freed; it stays empty if
 * `game` can point into the file. */
bool sgf_take_game(YomiSpan *rest, YomiSpan *game, YomiBytes *converted, YomiError *error);

#endif
