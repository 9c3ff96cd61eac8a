/* SGF below its meaning: tokens, the games of a collection, and their encodings. Nothing here
 * recurses, so variations may nest to any depth. */
#include "sgf_syntax.h"

#include <stdlib.h>
#include <string.h>

static bool is_upper(char c) {
    return c >= 'A' && c <= 'Z';
}

static bool is_letter(char c) {
    return is_upper(c) || (c >= 'a' && c <= 'z');
}

static bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static const char *skip_space(const char *at, const char *end) {
    for (;;) {
        const YomiSpan ahead = {at, end - at < 3 ? (size_t)(end - at) : 3};
        if (at < end && is_space(*at)) {
            at++;
        } else if (ahead.length >= 2 && memcmp(at, "\xc2\xa0", 2) == 0) { /* no-break space */
            at += 2;
        } else if (ahead.length == 3 && memcmp(at, "\xe3\x80\x80", 3) == 0) { /* ideographic */
            at += 3;
        } else {
            return at;
        }
    }
}

static bool starts_pair(uint8_t byte, SgfBytes bytes) {
    const bool is_kana = bytes == SGF_SHIFT_JIS && byte >= 0xa0 && byte < 0xe0;
    return bytes != SGF_SINGLE_BYTES && byte > 0x80 && !is_kana;
}

SgfScanner sgf_scanner(YomiSpan text, SgfBytes bytes) {
    return (SgfScanner){.at = text.data, .end = text.data + text.length, .bytes = bytes};
}

/* Old files pad names with small letters, as in AddBlack; a name without capitals is taken whole.
 */
static void scan_name(SgfScanner *scanner) {
    const char *first = scanner->at;
    bool has_capitals = false;
    for (; scanner->at < scanner->end && is_letter(*scanner->at); scanner->at++) {
        has_capitals |= is_upper(*scanner->at);
    }
    size_t length = 0;
    for (const char *c = first; c < scanner->at && length + 1 < sizeof scanner->name; c++) {
        if (is_upper(*c) || !has_capitals) {
            scanner->name[length++] = (char)(*c & ~0x20);
        }
    }
    scanner->name[length] = '\0';
}

static SgfToken scan_value(SgfScanner *scanner) {
    /* A file that was cut off inside a move must not swallow the game appended to it. */
    const bool is_move = strcmp(scanner->name, "B") == 0 || strcmp(scanner->name, "W") == 0;
    const char *first = scanner->at;
    while (scanner->at < scanner->end && !(is_move && *scanner->at == '(')) {
        if (*scanner->at == ']') {
            scanner->text = (YomiSpan){first, (size_t)(scanner->at++ - first)};
            return SGF_VALUE;
        }
        scanner->at += *scanner->at == '\\' && scanner->end - scanner->at > 1;
        scanner->at +=
            starts_pair((uint8_t)*scanner->at, scanner->bytes) && scanner->end - scanner->at > 1;
        scanner->at++;
    }
    return SGF_JUNK;
}

SgfToken sgf_next(SgfScanner *scanner) {
    scanner->at = skip_space(scanner->at, scanner->end);
    scanner->text = (YomiSpan){scanner->at, scanner->at < scanner->end};
    if (scanner->at == scanner->end) {
        return SGF_END;
    }
    if (is_letter(*scanner->at)) {
        scan_name(scanner);
        scanner->at = skip_space(scanner->at, scanner->end);
        if (scanner->at == scanner->end || *scanner->at != '[') {
            return SGF_JUNK;
        }
    }
    const char c = *scanner->at++;
    if (c == '[') {
        const SgfToken token = scan_value(scanner);
        return scanner->name[0] ? token : SGF_JUNK;
    }
    scanner->name[0] = '\0';
    return c == '(' ? SGF_OPEN : c == ')' ? SGF_CLOSE : c == ';' ? SGF_NODE : SGF_JUNK;
}

void sgf_unescape(YomiSpan value, char *text, size_t capacity) {
    size_t length = 0;
    size_t i = 0;
    for (; i < value.length && length + 1 < capacity; i++) {
        const bool escaped = value.data[i] == '\\' && i + 1 < value.length;
        i += escaped;
        const char c = value.data[i];
        i += c == '\r' && i + 1 < value.length && value.data[i + 1] == '\n';
        if (!escaped || (c != '\n' && c != '\r')) {
            text[length++] = (char)((uint8_t)c < ' ' ? ' ' : c);
        }
    }
    while (i < value.length && length > 0 && !yomi_text_is_utf8(text, length)) {
        length--; /* the cut fell inside a character */
    }
    text[length] = '\0';
}

uint32_t sgf_count_lines(const char *from, const char *to) {
    uint32_t count = 0;
    for (const char *c = from; c < to; c++) {
        count += *c == '\n' || (*c == '\r' && (c + 1 == to || c[1] != '\n'));
    }
    return count;
}

/* Some servers leave out the first ';', so "(GM[" starts a game too. */
static bool starts_game(const char *at, const char *end) {
    at = skip_space(at + 1, end);
    return at < end &&
           (*at == ';' || (end - at > 2 && is_upper(at[0]) && is_upper(at[1]) && at[2] == '['));
}

bool sgf_find_game(YomiSpan *rest) {
    const char *end = rest->data + rest->length;
    for (const char *at = rest->data; at < end; at++) {
        if (*at == '(' && starts_game(at, end)) {
            *rest = (YomiSpan){at, (size_t)(end - at)};
            return true;
        }
    }
    return false;
}

/* A game ends at its closing parenthesis or, if that was lost, where another root begins. */
static YomiSpan game_extent(YomiSpan rest, SgfBytes bytes) {
    SgfScanner scanner = sgf_scanner(rest, bytes);
    const char *branch = NULL; /* the '(' of a variation, while in its first node */
    uint32_t nodes = 0;
    size_t depth = 0;
    for (SgfToken token; (token = sgf_next(&scanner)) != SGF_END;) {
        if (token == SGF_OPEN) {
            branch = depth++ > 0 ? scanner.text.data : NULL;
            nodes = 0;
        } else if (token == SGF_CLOSE && --depth == 0) {
            break;
        } else if (token == SGF_NODE && ++nodes > 1) {
            branch = NULL;
        } else if (token == SGF_VALUE && branch && strlen(scanner.name) == 2 &&
                   strstr("GM FF SZ", scanner.name)) {
            return (YomiSpan){rest.data, (size_t)(branch - rest.data)};
        }
    }
    return (YomiSpan){rest.data, (size_t)(scanner.at - rest.data)};
}

typedef struct Encoding {
    char name[24]; /* iconv's */
    SgfBytes bytes;
} Encoding;

/* CA's value. Programs write the supersets that Windows has under the standards' names. */
static Encoding declared_encoding(YomiSpan game) {
    static const struct {
        const char *spellings;
        Encoding encoding;
    } known[] = {
        {"shift_jis shift-jis sjis x-sjis cp932 ms932 windows-31j", {"CP932", SGF_SHIFT_JIS}},
        {"gb2312 gbk gb18030 cp936 euc-cn", {"GB18030", SGF_DOUBLE_BYTES}},
        {"big5 big-5 cp950", {"CP950", SGF_DOUBLE_BYTES}},
        {"euc-kr ks_c_5601-1987 cp949", {"CP949", SGF_DOUBLE_BYTES}},
    };
    Encoding encoding = {"", SGF_SINGLE_BYTES};
    const char *property = memmem(game.data, game.length, "CA[", 3);
    if (!property) {
        return encoding;
    }
    YomiSpan rest = {property + 3, (size_t)(game.data + game.length - property - 3)};
    YomiSpan name = {rest.data, 0};
    yomi_span_split(&rest, ']', &name);
    if (!yomi_span_copy(name, encoding.name, sizeof encoding.name) || strchr(encoding.name, '/')) {
        encoding.name[0] = '\0';
    }
    for (size_t i = 0; i < sizeof known / sizeof known[0]; i++) {
        for (YomiSpan spellings = yomi_span(known[i].spellings), word;
             yomi_span_word(&spellings, &word);) {
            if (yomi_span_is(word, encoding.name)) {
                return known[i].encoding;
            }
        }
    }
    return encoding;
}

/* How many everyday characters a reading gives: kana and first-level kanji in Shift_JIS, those of
 * GB 2312 in GBK. One between two Latin letters is more likely an accent. */
static uint32_t count_everyday(YomiSpan game, SgfBytes bytes) {
    uint32_t count = 0;
    for (size_t i = 1; i + 2 < game.length; i++) {
        const uint8_t lead = (uint8_t)game.data[i];
        const uint8_t trail = (uint8_t)game.data[i + 1];
        if (starts_pair(lead, bytes)) {
            const bool everyday = bytes == SGF_SHIFT_JIS
                                      ? lead <= 0x98 && trail >= 0x40
                                      : lead >= 0xa1 && lead <= 0xf7 && trail >= 0xa1;
            count += everyday && !(is_letter(game.data[i - 1]) && is_letter(game.data[i + 2]));
            i++;
        }
    }
    return count;
}

static Encoding guessed_encoding(YomiSpan game) {
    const uint32_t japanese = count_everyday(game, SGF_SHIFT_JIS);
    const uint32_t chinese = count_everyday(game, SGF_DOUBLE_BYTES);
    if (japanese + chinese == 0) {
        return (Encoding){"CP1252", SGF_SINGLE_BYTES};
    }
    return japanese > chinese ? (Encoding){"CP932", SGF_SHIFT_JIS}
                              : (Encoding){"GB18030", SGF_DOUBLE_BYTES};
}

/* Valid UTF-8 is taken as such whatever CA says, since editors convert files and leave CA alone.
 * Latin-1 comes last and takes any bytes: a garbled name is no reason to lose the moves. */
bool sgf_take_game(YomiSpan *rest, YomiSpan *game, YomiBytes *converted, YomiError *error) {
    YomiSpan raw = game_extent(*rest, SGF_SINGLE_BYTES);
    *converted = (YomiBytes){NULL, 0};
    *game = raw;
    if (!yomi_text_is_utf8(raw.data, raw.length)) {
        const Encoding encodings[] = {
            declared_encoding(raw), guessed_encoding(raw), {"ISO-8859-1", SGF_SINGLE_BYTES}};
        for (size_t i = 0; i < 3 && !converted->data; i++) {
            raw = game_extent(*rest, encodings[i].bytes);
            YomiBytes text = {NULL, 0};
            if (!encodings[i].name[0] || !yomi_text_convert(raw.data, raw.length, encodings[i].name,
                                                            "UTF-8", &text, error)) {
                continue;
            }
            if (text.data[0] == '(') {
                *converted = text;
            } else {
                free(text.data);
            }
        }
        if (!converted->data) {
            return false;
        }
        *game = (YomiSpan){converted->data, converted->length};
    }
    *rest = (YomiSpan){rest->data + raw.length, rest->length - raw.length};
    return true;
}
