#include "harness/io/terminal.h"

#include "engine/support/safe_text.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum {
    BAR_WIDTH = 24,
    REDRAW_MILLISECONDS = 100,
    USUAL_COLUMNS = 80
};

static int write_error;
static bool progress_is_shown;

static bool takes_escapes(int descriptor) {
    const char *kind = getenv("TERM");
    return isatty(descriptor) && !(kind && strcmp(kind, "dumb") == 0);
}

const char *style(terminal_style which) {
    static const char *const sequences[] = {"\033[0m",  "\033[1m",  "\033[2m",
                                            "\033[31m", "\033[32m", "\033[33m"};
    static int wanted = -1;
    if (wanted < 0) {
        const char *refusal = getenv("NO_COLOR");
        wanted = takes_escapes(STDOUT_FILENO) && !(refusal && *refusal);
    }
    return wanted ? sequences[which] : "";
}

void terminal_write_lines(FILE *stream, jp_text text) {
    jp_buffer safe = {0};
    safe_lines(&safe, text, "");
    fwrite(jp_buffer_text(&safe).bytes, 1, safe.length, stream);
    jp_buffer_free(&safe);
}

void terminal_write(jp_text text) {
    progress_clear();
    if (fwrite(text.bytes, 1, text.length, stdout) < text.length && write_error == 0)
        write_error = errno;
}

int terminal_write_error(void) {
    return write_error;
}

static size_t columns_of(int descriptor) {
    struct winsize size = {0};
    return ioctl(descriptor, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

size_t terminal_columns(void) {
    return columns_of(STDOUT_FILENO);
}

static bool redraw_is_due(void) {
    static int64_t next;
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    int64_t now = (int64_t)time.tv_sec * 1000 + time.tv_nsec / 1000000;
    if (now < next)
        return false;
    next = now + REDRAW_MILLISECONDS;
    return true;
}

void progress_show(const char *label, uint64_t done, uint64_t total) {
    static int wanted = -1;
    if (wanted < 0)
        wanted = takes_escapes(STDERR_FILENO);
    if (!wanted || !redraw_is_due())
        return;

    jp_buffer line = {0};
    if (total > 0) {
        size_t filled =
            done >= total ? BAR_WIDTH : (size_t)((double)BAR_WIDTH * (double)done / (double)total);
        jp_buffer_add_byte(&line, '[');
        jp_buffer_repeat(&line, '#', filled);
        jp_buffer_repeat(&line, '.', BAR_WIDTH - filled);
        jp_buffer_format(&line, "] %" PRIu64 "/%" PRIu64 " ", done, total);
    } else {
        jp_buffer_format(&line, "%" PRIu64 " ", done);
    }
    // A line that wraps cannot be redrawn, so it holds only characters that are one column wide.
    for (; *label; label++) {
        if (!jp_utf8_is_continuation(*label))
            jp_buffer_add_byte(&line, (char)(*label >= ' ' && *label <= '~' ? *label : '?'));
    }
    size_t columns = columns_of(STDERR_FILENO);
    if (columns == 0)
        columns = USUAL_COLUMNS;
    jp_text text = jp_buffer_text(&line);
    fprintf(stderr, "\r%.*s\033[K", (int)(text.length < columns ? text.length : columns - 1),
            text.bytes);
    jp_buffer_free(&line);
    progress_is_shown = true;
}

void progress_clear(void) {
    if (progress_is_shown)
        fputs("\r\033[K", stderr);
    progress_is_shown = false;
}
