/* Keeps a queue of jobs for each worker, and replaces the workers that die. A worker does its jobs
 * in order, so whatever it sends is about the first of its queue. */
#include "jobs/pool.h"

#include "jobs/cluster.h"
#include "jobs/packing.h"
#include "jobs/worker.h"

#include <yomi/yomi.h>

enum { MAX_DEPTH = 128 };

typedef enum Wish { WISH_FINISH, WISH_STOP, WISH_ABANDON } Wish;

typedef struct Job {
    struct Job *next;
    Frame *frame;
    Wish wish;
    bool retried;
} Job;

/* A worker's place in the pool, which outlasts the worker. */
typedef struct Lane {
    uint32_t rank;
    uint32_t number; /* on its rank */
    Worker worker;   /* on rank 0 only */
    uint64_t life;   /* 0 while it has no worker */
    uint64_t briefs; /* the pool's count when the worker was last briefed */
    Job *first, *last;
    uint32_t queued;
} Lane;

struct Pool {
    Region region;
    Watcher *watcher;
    Cluster *cluster; /* NULL without other ranks */
    Lane *lanes;      /* those of this machine come first */
    uint32_t lane_count;
    uint32_t local_count;
    uint32_t *first_lanes; /* by rank */
    struct pollfd *watched;
    Frame *start, *open, *brief;
    uint64_t briefs;
    uint64_t finished;
    double job_seconds; /* a running mean */
    uint32_t turn;      /* the lane to hear first */

    /* What the last event points to. */
    Frame *heard, *ended;
    YomiError failure;
};

static void add_lanes(Pool *pool, uint32_t local_count) {
    const uint32_t ranks = pool->cluster ? pool->cluster->size : 1;
    pool->local_count = local_count;
    pool->watched = REGION_NEW(&pool->region, struct pollfd, local_count);
    pool->first_lanes = REGION_NEW(&pool->region, uint32_t, ranks);
    for (uint32_t rank = 0; rank < ranks; rank++) {
        pool->first_lanes[rank] = pool->lane_count;
        for (uint32_t i = 0; i < (rank == 0 ? local_count : pool->cluster->workers[rank]); i++) {
            const Lane lane = {rank, i};
            REGION_PUSH(&pool->region, Lane, pool->lanes, pool->lane_count, lane);
        }
    }
}

static Frame *opening_frame(const PoolSetup *setup) {
    TextStream stream;
    FILE *out = text_stream_open(&stream);
    fprintf(out, "%s%c", setup->kind->name, 0);
    for (const char *const *override = setup->overrides; override && *override; override++) {
        fprintf(out, "%s%c", *override, 0);
    }
    Frame *frame = fclose(out) == 0
                       ? frame_new(&(Frame){FRAME_OPEN},
                                   (YomiParcel){(const uint8_t *)stream.data, stream.length})
                       : NULL;
    free(stream.data);
    return frame;
}

Pool *pool_open(const PoolSetup *setup, const Runner *runner, YomiError *error) {
    Cluster *cluster = runner->cluster;
    const bool spread = cluster && cluster->size > 1 && !cluster->taken_by;
    if (spread && !cluster_meet(cluster, error)) {
        return NULL;
    }
    Pool *pool = YOMI_NEW(Pool, 1);
    if (pool) {
        pool->watcher = runner->watcher;
        pool->start = manifest_pack(&setup->stack->manifest, setup->notes_size);
        pool->open = opening_frame(setup);
    }
    if (!pool || !pool->start || !pool->open) {
        pool_close(pool);
        yomi_fail_memory(error);
        return NULL;
    }
    if (spread) {
        pool->cluster = cluster;
        cluster->taken_by = pool;
    }
    add_lanes(pool, runner_workers(runner, 1));
    return pool;
}

static bool post(const Pool *pool, Lane *lane, Frame *frame, YomiError *error) {
    if (lane->rank == 0 || !pool->cluster) {
        return worker_send(&lane->worker, frame, error);
    }
    frame->lane = lane->number;
    frame->life = lane->life;
    pool->cluster->transport.send(lane->rank, frame);
    return true;
}

/* FRAME_STOP and FRAME_END cannot fail. */
static void signal_lane(const Pool *pool, Lane *lane, FrameType type, double seconds) {
    YomiError impossible;
    post(pool, lane, &(Frame){type, .seconds = seconds}, &impossible);
}

/* Gives the lane a worker if it has none, and the brief if its worker lacks it. */
static bool enqueue(Pool *pool, Lane *lane, Job *job, YomiError *error) {
    job->next = NULL;
    *(lane->first ? &lane->last->next : &lane->first) = job;
    lane->queued++;
    lane->last = job;
    if (lane->life == 0) {
        lane->life = pool->cluster ? ++pool->cluster->lives : 1;
        lane->briefs = 0;
        if (!post(pool, lane, pool->start, error) || !post(pool, lane, pool->open, error)) {
            return false;
        }
    }
    const bool briefed =
        lane->briefs == pool->briefs ||
        (pool->brief ? post(pool, lane, pool->brief, error) : yomi_fail_memory(error));
    lane->briefs = pool->briefs;
    if (!briefed || !post(pool, lane, job->frame, error)) {
        return false;
    }
    if (job->wish != WISH_FINISH) {
        signal_lane(pool, lane, FRAME_STOP, 0);
    }
    return true;
}

/* Returns the first job's frame, to release with free. */
static Frame *dequeue(Lane *lane) {
    Job *job = lane->first;
    Frame *frame = job->frame;
    lane->first = job->next;
    lane->queued--;
    free(job);
    return frame;
}

static void end_lane(const Pool *pool, Lane *lane, double grace) {
    signal_lane(pool, lane, FRAME_END, grace);
    lane->life = 0;
    while (lane->first) {
        free(dequeue(lane));
    }
}

void pool_kill(Pool *pool) {
    for (uint32_t i = 0; i < pool->lane_count; i++) {
        if (pool->lanes[i].queued > 0) {
            end_lane(pool, &pool->lanes[i], 0);
        }
    }
}

void pool_close(Pool *pool) {
    if (!pool) {
        return;
    }
    pool_kill(pool);
    for (uint32_t i = 0; i < pool->local_count; i++) {
        worker_dismiss(&pool->lanes[i].worker);
    }
    for (uint32_t i = 0; i < pool->lane_count; i++) {
        end_lane(pool, &pool->lanes[i], 3); /* time for an idle worker to dismiss its engines */
    }
    if (pool->cluster) {
        pool->cluster->taken_by = NULL;
    }
    Frame *frames[] = {pool->start, pool->open, pool->brief, pool->heard, pool->ended};
    for (size_t i = 0; i < YOMI_COUNT(frames); i++) {
        free(frames[i]);
    }
    region_free(&pool->region);
    free(pool);
}

static bool fail_to_send(YomiParcel bytes, YomiError *error) {
    return yomi_fail_system(error, "cannot send %.0f bytes to a worker; the limit is 1 GiB",
                            (double)bytes.length);
}

static Frame *wrap(const Frame *head, YomiParcel bytes, YomiError *error) {
    Frame *frame = bytes.length <= YOMI_MAX_PARCEL ? frame_new(head, bytes) : NULL;
    if (!frame) {
        fail_to_send(bytes, error);
    }
    return frame;
}

bool pool_brief(Pool *pool, YomiParcel brief, YomiError *error) {
    if (brief.length > YOMI_MAX_PARCEL) {
        return fail_to_send(brief, error);
    }
    pool->brief = frame_renew(pool->brief, &(Frame){FRAME_BRIEF}, brief);
    pool->briefs++;
    return pool->brief || yomi_fail_memory(error);
}

/* Quick jobs are queued deeply enough to outlast a commit to the disk. Slow ones go out one by one,
 * so that the work ends evenly, and so do the first few, whose length is not known yet. */
uint32_t pool_room(const Pool *pool) {
    const double enough = 0.15 / fmax(pool->job_seconds, 1e-6);
    const double trusted = (double)pool->finished / (2.0 * pool->lane_count);
    const uint32_t depth = 1 + (uint32_t)fmin(fmin(enough, trusted), MAX_DEPTH - 1);
    uint32_t room = 0;
    for (uint32_t i = 0; i < pool->lane_count; i++) {
        room += pool->lanes[i].queued < depth ? depth - pool->lanes[i].queued : 0;
    }
    return room;
}

bool pool_submit(Pool *pool, uint64_t number, YomiParcel input, YomiError *error) {
    Lane *lane = &pool->lanes[0];
    for (uint32_t i = 1; i < pool->lane_count; i++) {
        lane = pool->lanes[i].queued < lane->queued ? &pool->lanes[i] : lane;
    }
    Job *job = calloc(1, sizeof *job);
    if (!job) {
        return yomi_fail_memory(error);
    }
    job->frame = wrap(&(Frame){FRAME_JOB, .number = number}, input, error);
    if (!job->frame) {
        free(job);
        return false;
    }
    return enqueue(pool, lane, job, error);
}

static void wish_for_all(Pool *pool, Wish wish) {
    for (Lane *lane = pool->lanes; lane < pool->lanes + pool->lane_count; lane++) {
        for (Job *job = lane->first; job; job = job->next) {
            job->wish = job->wish > wish ? job->wish : wish;
        }
        signal_lane(pool, lane, FRAME_STOP, 0);
    }
}

void pool_stop(Pool *pool) {
    wish_for_all(pool, WISH_STOP);
}

void pool_abandon(Pool *pool) {
    wish_for_all(pool, WISH_ABANDON);
}

/* Hands a dead worker's jobs to a new one. */
static bool requeue(Pool *pool, Lane *lane, YomiError *error) {
    Job *next = lane->first;
    *lane = (Lane){lane->rank, lane->number};
    bool sent = true;
    for (Job *job; (job = next);) {
        next = job->next;
        if (sent && job->wish != WISH_ABANDON) {
            sent = enqueue(pool, lane, job, error);
        } else {
            free(job->frame);
            free(job);
        }
    }
    return sent;
}

/* Turns the frame just heard into an event, unless nobody waits for it. */
static bool interpret(Pool *pool, Lane *lane, JobEvent *event, YomiError *error) {
    const Frame *frame = pool->heard;
    const bool died = frame->type == FRAME_DIED;
    Job *job = lane->first;
    YomiParcel bytes = frame_payload(frame);
    if (died || frame->type == FRAME_FAILED) {
        bytes.length -= sizeof(YomiError);
        memcpy(&pool->failure, bytes.data + bytes.length, sizeof(YomiError));
        pool->heard->data[bytes.length] = 0;
    }
    if (job && died && frame->number && !job->retried) {
        job->retried = true;
        watcher_warn(pool->watcher, "a job starts again: its worker %s", pool->failure.message);
        job = NULL;
    }
    if (job && job->wish != WISH_ABANDON) {
        *event = (JobEvent){(JobEventKind)(JOB_NEWS + (frame->type - FRAME_NEWS)),
                            job->frame->number, frame_payload(job->frame), bytes, &pool->failure};
    }
    if (job && job->wish == WISH_FINISH && frame->type == FRAME_DONE) {
        pool->job_seconds += (frame->seconds - pool->job_seconds) * (pool->finished++ ? 0.1 : 1);
    }
    if (job && frame->type != FRAME_NEWS) {
        free(pool->ended);
        pool->ended = dequeue(lane);
    }
    return !died || requeue(pool, lane, error);
}

/* Takes a frame that has come in, if there is one, and tells its lane. */
static bool hear(Pool *pool, Lane **lane) {
    free(pool->heard);
    pool->heard = NULL;
    while (pool->cluster && (pool->heard = pool->cluster->transport.receive())) {
        *lane = &pool->lanes[pool->first_lanes[pool->heard->rank] + pool->heard->lane];
        if ((*lane)->life == pool->heard->life) {
            return true;
        }
        free(pool->heard); /* from a worker that has since been ended */
    }
    for (uint32_t i = 0; i < pool->local_count; i++) {
        *lane = &pool->lanes[pool->turn];
        pool->heard = worker_receive(&(*lane)->worker);
        if (pool->heard) {
            return true;
        }
        pool->turn = (pool->turn + 1) % pool->local_count;
    }
    return false;
}

uint32_t pool_descriptors(const Pool *pool, struct pollfd *entries) {
    for (uint32_t i = 0; i < pool->local_count; i++) {
        entries[i] = worker_descriptor(&pool->lanes[i].worker);
    }
    return pool->local_count;
}

/* MPI cannot be polled together with sockets, so with a cluster both are looked at often. */
static void exchange(Pool *pool, double seconds) {
    uint32_t queued = 0;
    for (uint32_t i = 0; i < pool->local_count; i++) {
        queued += pool->lanes[i].queued;
    }
    /* Very short jobs are gathered in batches, which saves a switch of process for each. */
    if (seconds > 0 && pool->job_seconds < 0.001 && queued > pool->local_count * MAX_DEPTH / 2) {
        poll(NULL, 0, 1);
    }
    const double longest = pool->cluster ? 0.001 : 0.25;
    const int ready = poll(pool->watched, pool_descriptors(pool, pool->watched),
                           (int)ceil(1000 * fmin(fmax(seconds, 0), longest)));
    for (uint32_t i = 0; i < pool->local_count; i++) {
        if (ready == 0 || pool->watched[i].revents) {
            worker_exchange(&pool->lanes[i].worker);
        }
    }
}

bool pool_wait(Pool *pool, double seconds, JobEvent *event, YomiError *error) {
    *event = (JobEvent){JOB_NONE};
    const double deadline = yomi_now() + seconds;
    for (bool waited = false, heard = false; event->kind == JOB_NONE;) {
        Lane *lane = NULL;
        if (hear(pool, &lane)) {
            if (!interpret(pool, lane, event, error)) {
                return false;
            }
            heard = true; /* an abandoned job's end makes room, which the caller should use */
        } else if (waited && (heard || yomi_now() >= deadline)) {
            break;
        } else {
            exchange(pool, deadline - yomi_now());
            waited = true;
        }
    }
    return true;
}
