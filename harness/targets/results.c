// Any bytes as a results file. A refusal must name the file; what is read must come back the same
// from being written, merge with itself to itself, and render as safe text.
#include "reports/results.h"

#include "fuzz/targets/scarcity.h"
#include "reports/render.h"

#define NAME "fuzzed.json"
#define TERMINAL_WIDTH 80

static bool read_into(results *all, jp_text text) {
    jp_buffer problem = {0};
    size_t before = all->run_count + all->campaign_count;
    bool was_read = results_read(all, text, NAME, &problem);
    if (!was_read && !scarcity_has_struck())
        target_require_names_file(&problem, NAME);
    REQUIRE(was_read || all->run_count + all->campaign_count == before,
            "a file that was refused left something behind");
    jp_buffer_free(&problem);
    return was_read;
}

static bool writes_as(const results *all, const jp_buffer *due) {
    jp_buffer written = {0};
    results_write(&written, all);
    bool is_same = written.failed ? scarcity_has_struck()
                                  : jp_text_equal(jp_buffer_text(&written), jp_buffer_text(due));
    jp_buffer_free(&written);
    return is_same;
}

typedef struct {
    jp_text text;
    const jp_buffer *written;
} reading;

static void read_again(const void *context) {
    const reading *first = context;
    results again = {0};
    REQUIRE(read_into(&again, first->text) ? writes_as(&again, first->written)
                                           : scarcity_has_struck(),
            "reading again gives something else: %.*s", SHOWN(first->text));
    results_free(&again);
}

static void check_merge(results *all, jp_text text) {
    jp_buffer once = {0};
    REQUIRE(results_merge(all), "merging failed");
    results_write(&once, all);
    REQUIRE(read_into(all, text) && results_merge(all) && writes_as(all, &once),
            "a file merged with itself is not itself");
    jp_buffer_free(&once);
}

static void check_rendering(const results *all) {
    jp_arena arena = {0};
    jp_buffer out = {0};
    results_write_findings(&out, all);
    target_read(&arena, jp_buffer_text(&out), "the findings");
    out.length = 0;
    render_feature_table(&out, all, TERMINAL_WIDTH, false);
    render_job_summary(&out, all);
    render_junit(&out, all);
    target_require_printable(jp_buffer_text(&out), "a report");
    jp_buffer_free(&out);
    jp_arena_free(&arena);
}

static void check(jp_text input) {
    results all = {0};
    if (read_into(&all, input)) {
        jp_buffer written = {0};
        results_write(&written, &all);
        read_again(&(reading){jp_buffer_text(&written), &written});
        fuzz_random random = target_random(input);
        scarcity_fail_allocations(&random, read_again, &(reading){input, &written});
        check_merge(&all, input);
        check_rendering(&all);
        jp_buffer_free(&written);
    }
    results_free(&all);
}

const fuzz_target target = {check, MUTATE_JSON, NULL};
