/* Keeps text from being read as HTML or SVG. */
#include <yomi/util/text.h>

void yomi_write_markup(FILE *out, const char *text) {
    for (const char *at = text; *at != '\0'; at++) {
        const uint8_t byte = (uint8_t)*at;
        if (byte == '<' || byte == '>' || byte == '&' || byte == '"' || byte == '\'') {
            fprintf(out, "&#%u;", byte);
        } else if (byte < ' ' && byte != '\n' && byte != '\t') {
            fputc(' ', out); /* XML has no way to write these */
        } else {
            fputc(byte, out);
        }
    }
}
