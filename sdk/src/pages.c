/* Maps memory on the boundaries of huge pages. */
#include <sys/mman.h>
#include <yomi/util/pages.h>

#define HUGE_PAGE ((size_t)2 << 20)

static size_t whole_pages(size_t bytes) {
    return (bytes + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

void *yomi_pages_new(size_t bytes) {
    if (bytes == 0 || bytes > SIZE_MAX - 2 * HUGE_PAGE) {
        return NULL;
    }
    const size_t size = whole_pages(bytes);
    char *mapped =
        mmap(NULL, size + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) { /* NOLINT(performance-no-int-to-ptr) */
        return NULL;
    }
    const size_t lead = whole_pages((uintptr_t)mapped) - (uintptr_t)mapped;
    if (lead > 0) {
        munmap(mapped, lead);
    }
    munmap(mapped + lead + size, HUGE_PAGE - lead);
#ifdef MADV_HUGEPAGE
    madvise(mapped + lead, size, MADV_HUGEPAGE); /* only a hint */
#endif
    return mapped + lead;
}

void yomi_pages_free(void *pages, size_t bytes) {
    if (pages) {
        munmap(pages, whole_pages(bytes));
    }
}
