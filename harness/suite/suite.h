// Compliance suites in the official file format, with our extra keys (docs/suites.md).
//
// A call that fails returns false and appends "file:line:column: cause" to `problem`; the suite
// must still be freed.
#ifndef HARNESS_SUITE_SUITE_H
#define HARNESS_SUITE_SUITE_H

#include "engine/src/conformance/permitted.h"

typedef enum {
    SUITE_ANY_LITERALS,
    SUITE_LEGACY_LITERALS, // under legacy/
    SUITE_STRICT_LITERALS  // under jep-12/
} suite_literals;

// Its strings end in NUL.
typedef struct {
    const char *path;     // as it was opened; for the built-in suite, the name with ".json"
    const char *category; // the path below `source`, without ".json"
    const char *source;   // the folder or file that was asked for; NULL for the built-in suite
    suite_literals literals;
    jp_specs folder_edition; // by a folder named community or classic, else JP_IN_BOTH
} suite_file;

typedef enum {
    SUITE_NO_BENCH,
    SUITE_BENCH_PARSE,
    SUITE_BENCH_INTERPRET,
    SUITE_BENCH_FULL
} suite_bench;

// Every text has a NUL after it. JSON is on one line, with each token spelled as in the file.
typedef struct {
    const suite_file *file;
    size_t group; // in the file, from 0
    size_t index; // in the group, from 0
    size_t line;
    jp_text expression;
    jp_text given;             // the cases of a group share the same bytes
    jp_text result;            // empty if an error is expected, and for a benchmark alone
    jmespath_error_kind error; // JMESPATH_OK if none is expected
    suite_bench bench;
    jp_text comment;       // or empty
    jp_text group_comment; // or empty
    jp_text rule_id;       // as written, or empty
    jp_rule rule;          // JP_RULE_COUNT if there is none, or none of that id
    jp_specs editions;
    jp_text stray_key; // the first unknown key of the case or its group, with its quotes; or empty
} suite_case;

// A zeroed suite is empty. Each load adds to it, and may move `cases`.
typedef struct {
    suite_case *cases;
    size_t count;
    size_t capacity;
    size_t file_count;
    jp_arena arena;
    // Optional: a file for which this is true is counted, but not read.
    bool (*is_excluded)(void *context, const suite_file *file);
    void *context;
} suite;

// One file, or every *.json under a folder and its subfolders, in the order of their names.
bool suite_load_path(suite *loaded, const char *path, jp_buffer *problem);
// The suite that is built into the program.
bool suite_load_builtin(suite *loaded, jp_buffer *problem);
// Each path in turn, or the built-in suite if there are none. If they hold both a folder named
// community and one named classic, the cases in each belong to that edition alone.
bool suite_load(suite *loaded, const char *const *paths, size_t count, jp_buffer *problem);
// One file's bytes, which are not needed afterwards. `name` stands for its path.
bool suite_load_memory(suite *loaded, const char *name, jp_text bytes, jp_buffer *problem);
void suite_free(suite *loaded);

// The category without its folders: what jp-compliance calls the category.
const char *suite_file_name(const suite_file *file);

// False for a case that is only a benchmark.
bool suite_case_is_judged(const suite_case *test);
// Whether the case belongs to the edition. Classic with features added loses the cases that these
// overturn, and gains Community's that need them, and no others, and that still hold.
bool suite_case_belongs(const suite_case *test, jp_edition edition);
// And whether it holds with that edition's literals too.
bool suite_case_applies(const suite_case *test, jp_edition edition);
jp_question suite_case_question(const suite_case *test, jp_edition edition);
// What the suite expects.
jp_claim suite_case_claim(const suite_case *test);
// Whether the reference's answer is exactly that.
bool suite_case_expects(const suite_case *test, const jp_answer *answer, jp_arena *arena);

#endif
