/* The inside of a worker process. The main thread does the jobs, one after another. A watchdog
 * thread keeps the clock, and ends the process when a job hangs or the parent is gone.
 *
 * The watchdog looks at the time many times a second. So a long gap between two looks means that
 * the process was suspended, whether by a signal, a frozen container or a sleeping machine, and
 * job_clock leaves that gap out. */
#include "jobs/job.h"

#include "jobs/packing.h"
#include "jobs/worker.h"
#include "manifest/list.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>
#include <yomi/yomi.h>

enum { WATCH_MILLISECONDS = 40 };
#define SUSPENSION_SECONDS 0.3

static struct {
    Slot *slot;
    pid_t parent;
    _Atomic uint64_t job; /* the number of jobs before the one in hand */
    _Atomic double deadline;
    atomic_bool parent_is_suspended;
    atomic_uint resting; /* threads that wait for the parent to go on */
    pthread_mutex_t sending;

    pthread_mutex_t timing; /* for the rest */
    double last_look;
    double seconds_suspended;
    _Atomic uint64_t suspensions;
} self = {.deadline = INFINITY,
          .sending = PTHREAD_MUTEX_INITIALIZER,
          .timing = PTHREAD_MUTEX_INITIALIZER};

double job_clock(void) {
    pthread_mutex_lock(&self.timing);
    const double now = yomi_now();
    if (now - self.last_look > SUSPENSION_SECONDS || self.resting > 0) {
        self.seconds_suspended += now - self.last_look;
        self.suspensions++;
    }
    self.last_look = now;
    const double running = now - self.seconds_suspended;
    pthread_mutex_unlock(&self.timing);
    return running;
}

uint64_t job_suspensions(void) {
    return self.suspensions;
}

void job_set_deadline(double deadline) {
    self.deadline = deadline;
}

void job_excuse(bool excused) {
    self.slot->at_fault = !excused;
}

uint8_t *job_notes(void) {
    return self.slot->notes;
}

/* Ctrl-Z reaches only the parent. A long job that asks here then rests along with it. */
bool job_should_stop(void) {
    while (self.parent_is_suspended) {
        self.resting++;
        poll(NULL, 0, WATCH_MILLISECONDS);
        self.resting--;
    }
    return self.job < self.slot->stopped_jobs;
}

static bool is_suspended(pid_t process) {
    char text[128];
    snprintf(text, sizeof text, "/proc/%d/stat", process);
    const int32_t file = open(text, O_RDONLY | O_CLOEXEC);
    const ssize_t length = read(file, text, sizeof text - 1);
    close(file);
    text[length > 0 ? length : 0] = '\0';
    return strstr(text, ") T ") != NULL;
}

_Noreturn static void end_group(void) {
    kill(-getpid(), SIGKILL);
    for (;;) {
        raise(SIGKILL); /* in case a plugin has left the group */
    }
}

static void *watch(void *unused) {
    (void)unused;
    for (uint32_t look = 1;; look++) {
        /* poll() reports POLLHUP even when no events are requested. */
        if (poll(&(struct pollfd){.fd = WORKER_SOCKET}, 1, WATCH_MILLISECONDS) > 0 ||
            getppid() != self.parent) {
            end_group();
        }
        if (job_clock() > self.deadline) {
            self.slot->hung = true;
            end_group();
        }
        if (look % 8 == 0) {
            self.parent_is_suspended = is_suspended(self.parent);
        }
    }
    return NULL;
}

static void send_frame(FrameType type, double seconds, YomiParcel payload) {
    Frame *frame = frame_new(&(Frame){type, .seconds = seconds}, payload);
    if (!frame) {
        end_group();
    }
    pthread_mutex_lock(&self.sending);
    for (size_t done = 0; done < frame_size(frame);) {
        const ssize_t count =
            send(WORKER_SOCKET, (const char *)frame + done, frame_size(frame) - done, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR) {
            end_group();
        }
        done += count > 0 ? (size_t)count : 0;
    }
    pthread_mutex_unlock(&self.sending);
    free(frame);
}

void job_report(YomiParcel news) {
    send_frame(FRAME_NEWS, 0, news);
}

static bool read_all(FILE *in, void *data, size_t length) {
    for (size_t done = 0; done < length; clearerr(in)) {
        done += fread((char *)data + done, 1, length - done, in);
        if (done < length && (feof(in) || errno != EINTR)) {
            return false;
        }
    }
    return true;
}

/* NULL once the parent has no more to say. `old` is used up, and may be NULL. */
static Frame *read_frame(FILE *in, Frame *old) {
    Frame head;
    if (!read_all(in, &head, sizeof head)) {
        free(old);
        return NULL;
    }
    Frame *frame = frame_renew(old, &head, (YomiParcel){NULL, head.length});
    if (frame && !read_all(in, frame->data, frame->length)) {
        free(frame);
        return NULL;
    }
    return frame;
}

static bool start_watchdog(size_t notes_size) {
    self.slot =
        mmap(NULL, sizeof(Slot) + notes_size, PROT_READ | PROT_WRITE, MAP_SHARED, WORKER_SLOT, 0);
    close(WORKER_SLOT);
    self.parent = getppid();
    self.last_look = yomi_now();
    pthread_t watchdog;
    return (intptr_t)self.slot != -1 && pthread_create(&watchdog, NULL, watch, NULL) == 0;
}

static Desk *open_desk(const JobKind *const *kinds, const Frame *start, const Frame *open,
                       YomiStack **stack, YomiError *error) {
    const char *name = (const char *)open->data;
    Region region = {0};
    TextList overrides = {0};
    for (const char *at = name + strlen(name) + 1; at < name + open->length; at += strlen(at) + 1) {
        text_list_add(&region, &overrides, at);
    }
    text_list_add(&region, &overrides, NULL);
    *stack = manifest_unpack(start, overrides.items, error);
    region_free(&region);
    for (const JobKind *const *kind = kinds; *stack && *kind; kind++) {
        if (strcmp((*kind)->name, name) == 0) {
            return (*kind)->open(*stack, error);
        }
    }
    if (*stack) {
        yomi_fail_system(error, "the worker program does not know jobs of the kind '%s'", name);
    }
    return NULL;
}

/* `desk` is NULL if it did not open or prepare, and `failure` then says why. */
static void do_job(Desk *desk, const Frame *job, YomiError *failure) {
    const double started = job_clock();
    YomiParcel answer = {0};
    job_excuse(false);
    const bool done = desk && desk->work(desk, frame_payload(job), &answer, failure) &&
                      (answer.length <= YOMI_MAX_PARCEL ||
                       yomi_fail_system(failure, "a job's answer is past the limit of 1 GiB"));
    self.deadline = INFINITY;
    job_excuse(true);
    send_frame(done ? FRAME_DONE : FRAME_FAILED, job_clock() - started,
               done ? answer : (YomiParcel){(const uint8_t *)failure, sizeof *failure});
    self.job++;
}

bool job_serve(const JobKind *const *kinds) {
    FILE *in = fcntl(WORKER_SOCKET, F_SETFD, FD_CLOEXEC) == 0 ? fdopen(WORKER_SOCKET, "r") : NULL;
    Frame *start = in ? read_frame(in, NULL) : NULL;
    Frame *open = start && start_watchdog(start->number) ? read_frame(in, NULL) : NULL;
    YomiError failure = {0};
    YomiStack *stack = NULL;
    Desk *desk = open ? open_desk(kinds, start, open, &stack, &failure) : NULL;
    bool prepared = true;
    for (Frame *frame = NULL; open && (frame = read_frame(in, frame));) {
        if (frame->type == FRAME_JOB) {
            do_job(prepared ? desk : NULL, frame, &failure);
        } else if (desk && desk->prepare) {
            prepared = desk->prepare(desk, frame_payload(frame), &failure);
        }
    }
    if (desk) {
        desk->close(desk);
    }
    yomi_stack_close(stack);
    free(open);
    free(start);
    return in != NULL;
}
