/* What a record builder owns besides its main line. Private to builder.c, remarks.c and
 * variations.c. Blocks never change once a record points to them, except that the newest may grow,
 * so a builder can share the texts and arrays of another record. */
#ifndef SDK_BUILDER_STORE_H
#define SDK_BUILDER_STORE_H

#include <yomi/ext/seats.h>
#include <yomi/util/records.h>

typedef struct StoreBlock StoreBlock;
struct StoreBlock {
    StoreBlock *older;
    size_t size;
    char bytes[];
};

/* An open variation. It holds the rest of the line that it left, to put back afterwards. */
typedef struct Branch Branch;
struct Branch {
    Branch *outer;
    uint32_t ply;
    uint32_t depth;
    YomiRecord line;
    YomiRemark remarks[]; /* from `ply` on; the notes and the moves follow */
};

struct YomiBuilderStore {
    StoreBlock *newest;
    size_t bytes;        /* in all blocks */
    YomiRemark *remarks; /* room for max_length + 1, or NULL before the first remark */
    Branch *branch;      /* the innermost */
    uint32_t variations;
    YomiValue scores[YOMI_MAX_SEATS];
    const char *names[YOMI_MAX_SEATS];
    char left_out[256];
};

void yomi_builder_store_clear(YomiBuilderStore *store);

/* A block that starts with a copy of `size` bytes and has room for `more`; NULL past the limit. */
void *yomi_builder_keep(YomiRecordBuilder *builder, const void *bytes, size_t size, size_t more);

/* The remark on the position after `ply` moves, to change; NULL if memory is short. */
YomiRemark *yomi_builder_remark(YomiRecordBuilder *builder, uint32_t ply);

#endif
