/* Makes and measures frames. */
#include "jobs/frame.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>

Frame *frame_new(const Frame *head, YomiParcel payload) {
    return frame_renew(NULL, head, payload);
}

Frame *frame_renew(Frame *old, const Frame *head, YomiParcel payload) {
    const size_t size = sizeof *old + payload.length + 1;
    Frame *frame = old;
    if (!old || malloc_usable_size(old) < size) {
        free(old);
        frame = malloc(size);
    }
    if (frame) {
        memcpy(frame, head, sizeof *frame);
        frame->length = payload.length;
        frame->data[payload.length] = 0;
        if (payload.data) {
            memcpy(frame->data, payload.data, payload.length);
        }
    }
    return frame;
}

size_t frame_size(const Frame *frame) {
    return sizeof *frame + frame->length;
}

YomiParcel frame_payload(const Frame *frame) {
    return (YomiParcel){frame->data, frame->length};
}
