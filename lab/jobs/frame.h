/* The messages between a pool and its workers. The same frames cross a worker's socket and the
 * network between ranks, so all machines of a cluster must have one byte order. */
#ifndef LAB_JOBS_FRAME_H
#define LAB_JOBS_FRAME_H

#include <stdalign.h>
#include <yomi/ext/draft/tasks.h>

typedef enum FrameType {
    /* To a worker. */
    FRAME_START, /* the packed manifest; `number` is the size of the notes */
    FRAME_OPEN,  /* the kind's name and the overrides, each ending with a zero byte */
    FRAME_BRIEF,
    FRAME_JOB,
    FRAME_STOP, /* for all jobs sent so far */
    FRAME_END,  /* `seconds` is the time that the worker has to leave by itself */

    /* From a worker. `seconds` is the time that the job took. */
    FRAME_NEWS,
    FRAME_DONE,
    FRAME_FAILED, /* a YomiError */
    FRAME_DIED,   /* the notes and then a YomiError; `number` is 1 if the job is excused */

    /* Between ranks. */
    FRAME_HELLO, /* the rank's identity; `number` is its workers */
    FRAME_LEAVE
} FrameType;

typedef struct Frame {
    FrameType type;
    uint32_t rank; /* that runs the worker */
    uint32_t lane; /* the worker's number on that rank */
    uint64_t life; /* tells a worker on another rank from those that it replaced */
    uint64_t number;
    double seconds;
    uint64_t length;
    alignas(16) uint8_t data[]; /* followed by a zero byte that is not sent */
} Frame;

/* A copy of `head` with this payload, to release with free; NULL without memory. If the payload's
 * data is NULL, the caller fills it in. */
Frame *frame_new(const Frame *head, YomiParcel payload);

/* The same in the memory of `old`, which is used up and may be NULL. Briefs may have megabytes, and
 * fresh pages for each would cost more than to copy it. */
Frame *frame_renew(Frame *old, const Frame *head, YomiParcel payload);

/* The bytes to send. */
size_t frame_size(const Frame *frame);

YomiParcel frame_payload(const Frame *frame);

#endif
