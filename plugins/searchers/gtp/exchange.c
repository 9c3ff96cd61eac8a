/* One exchange of the protocol: a command, then "= result" or "? cause" up to an empty line. */
#include "gtp.h"

bool gtp_receive(Gtp *gtp, YomiObserver *observer, YomiError *error) {
    bool has_begun = false;
    for (;;) {
        const char *line = NULL;
        if (!yomi_outside_poll(&gtp->engine, &line, error)) {
            return false;
        }
        if (!line) {
            gtp->interrupted = observer && observer->should_stop && observer->should_stop(observer);
            if (gtp->interrupted) {
                return true;
            }
        } else if (line[0] == '\0' && has_begun) {
            return true;
        } else if (line[0] != '\0' && line[0] != '#' && !has_begun) {
            if (line[0] != '=' && line[0] != '?') {
                return yomi_fail_system(error, "%s answered '%s' with '%.80s', which is not GTP",
                                        yomi_process_name(gtp->engine.process), gtp->engine.command,
                                        line);
            }
            has_begun = true;
            gtp->accepted = line[0] == '=';
            yomi_span_copy(yomi_span_trim(yomi_span(line + 1)), gtp->response,
                           sizeof gtp->response);
        }
    }
}

bool gtp_offer(Gtp *gtp, const char *command, YomiError *error) {
    return yomi_outside_send(&gtp->engine, 0, error, "%s", command) &&
           gtp_receive(gtp, NULL, error);
}

bool gtp_check_accepted(const Gtp *gtp, YomiError *error) {
    return gtp->accepted ||
           yomi_fail_system(error, "%s refused '%s': %s", yomi_process_name(gtp->engine.process),
                            gtp->engine.command, gtp->response);
}

bool gtp_require(Gtp *gtp, const char *command, YomiError *error) {
    return gtp_offer(gtp, command, error) && gtp_check_accepted(gtp, error);
}
