/* Writes learning.html: strength against training time, and the trials. It works offline. */
#include "report/page.h"
#include "learn/course.h"
#include "report/plot.h"

#include <yomi/util/file.h>
#include <yomi/util/numbers.h>

static void write_curve(Course *course, FILE *out) {
    Series series[] = {{"kept network"}, {"95% interval, top"}, {"95% interval, bottom"}};
    for (Series *line = series; line < series + YOMI_COUNT(series); line++) {
        line->points = REGION_NEW(&course->region, PlotPoint, course->milestones + 1);
        line->count = 1; /* the untrained network, at 0 */
    }
    Estimate kept = {0};
    for (const Milestone *at = course->curve; at < course->curve + course->milestones; at++) {
        kept = at->is_kept ? at->elo : kept;
        const double heights[] = {kept.value, kept.high, kept.low};
        for (size_t i = 0; i < YOMI_COUNT(series); i++) {
            const double height = heights[i] > 0 ? heights[i] : 0;
            series[i].points[series[i].count++] =
                (PlotPoint){at->seconds, {height, height, height}};
        }
    }
    const Plot plot = {.title = "Strength against training time",
                       .x_label = "seconds of training",
                       .y_label = "Elo above the untrained network",
                       .style = PLOT_LINES,
                       .series = series,
                       .series_count = YOMI_COUNT(series)};
    fputs("<h2>Learning curve</h2>\n<figure>", out);
    plot_write(&plot, out);
    fputs(
        "</figure>\n<p class='note'>At each point the newest network played the one kept before "
        "it, with the short searches of self-play. The ratings add up those results. If the curve "
        "still rises, run the same command again: it goes on from here.</p>\n",
        out);
}

static void write_matches(TrialList trials, FILE *out) {
    fputs("<table>\n<thead><tr><th>player<th>opponent<th>ms a move<th>games<th>score"
          "<th>95% interval</thead>\n",
          out);
    for (const Trial *at = trials.items; at < trials.items + trials.count; at++) {
        const Estimate share = match_share(&at->score);
        fputs("<tr><td>", out);
        yomi_write_markup(out, at->names[0]);
        fputs("<td>", out);
        yomi_write_markup(out, at->names[1]);
        yomi_fprintf(out, "<td>%g<td>%llu<td>%.0f%%<td>%.0f to %.0f%%\n", 1e3 * at->move_seconds,
                     (unsigned long long)at->score.games, 100 * share.value, 100 * share.low,
                     100 * share.high);
    }
    fputs("</table>\n", out);
}

static void write_choices(const Course *course, FILE *out) {
    if (course->auditions.count > 0) {
        fprintf(out,
                "<h2>Designs</h2>\n<p>Networks of different designs learned briefly, and "
                "played each other. The design <b>%s</b> went on.</p>\n",
                course->design->name);
        write_matches(course->auditions, out);
    }
    if (course->trials.count > 0) {
        fputs("<h2>Trials</h2>\n<p>The chosen searcher is <b>", out);
        yomi_write_markup(out, course->chosen);
        fputs("</b>. The baseline searches with random playouts, and has no network.</p>\n", out);
        write_matches(course->trials, out);
    }
}

bool learning_page_write(Course *course, YomiError *error) {
    YomiOutput output;
    if (!yomi_output_open(&output, course->page, error)) {
        return false;
    }
    FILE *out = output.stream;
    fputs("<!doctype html>\n<html lang='en'>\n<meta charset='utf-8'>\n"
          "<meta name='viewport' content='width=device-width, initial-scale=1'>\n<title>Learning ",
          out);
    yomi_write_markup(out, course->game_name);
    fprintf(out, " · yomi</title>\n<style>\n%s</style>\n<main>\n<h1>Learning ", report_css);
    yomi_write_markup(out, course->game_name);
    fputs("</h1>\n", out);
    write_curve(course, out);
    write_choices(course, out);
    fputs("</main>\n</html>\n", out);
    return yomi_output_commit(&output, error);
}
