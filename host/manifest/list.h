/* The syntax inside a value: quotes, trailing comments and comma-separated lists. */
#ifndef HOST_MANIFEST_LIST_H
#define HOST_MANIFEST_LIST_H

#include "base/region.h"

typedef struct TextList {
    const char **items;
    uint32_t count;
} TextList;

void text_list_add(Region *region, TextList *list, const char *text);

/* The value without a comment: ; or # after white space, outside double quotes. */
YomiSpan value_without_comment(YomiSpan value);

/* The value without the double quotes around it, if it is one quoted text. */
YomiSpan value_unquoted(YomiSpan value);

/* Splits at the commas outside double quotes, unquotes the items and drops empty ones. */
TextList value_items(Region *region, const char *value);

/* Whether the value is two or more quoted texts between commas. */
bool value_is_quoted_list(const char *value);

#endif
