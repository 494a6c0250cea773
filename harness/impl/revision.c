#include "harness/impl/revision.h"

#include "engine/support/digest.h"
#include "harness/impl/program.h"
#include "harness/io/lasting.h"

#include <inttypes.h>

// Folders that hold no sources of the library's own.
static const char *const passed_over[] = {".?*", "node_modules", "site-packages", "target", NULL};

static word_list with_words(word_list list, const char *const *words) {
    while (*words)
        word_list_add(&list, *words++);
    return list;
}

#define WITH(list, ...) with_words(list, (const char *const[]){__VA_ARGS__, NULL})
#define WORDS(...) WITH((word_list){0}, __VA_ARGS__)

// Whether the command succeeds in the working copy. `answer` is replaced by its output.
static bool ask(word_list command, const manifest *copy, jp_buffer *answer) {
    word_list_add(&command, NULL);
    answer->length = 0;
    return program_run((char *const *)command.items, copy->source, answer);
}

// Only sources count, since results and baselines may be written beside them.
static uint64_t digest_of_sources(const manifest *copy, jp_buffer *scratch) {
    word_list find = WORDS("find", ".", "-name", ".git", "-prune");
    for (const char *const *folder = passed_over; *folder; folder++)
        find = WITH(find, "-o", "-name", *folder, "-prune");
    for (char **pattern = copy->sources; *pattern; pattern++)
        find = WITH(find, "-o", "-type", "f", "-name", *pattern, "-exec", "cksum", "{}", "+");
    // After a folder that cannot be read, the message still holds the lines of the others.
    (void)ask(find, copy, scratch);
    // A sum, since `find` lists files in any order.
    uint64_t sum = 0;
    for (size_t start = 0, end = 0; end < scratch->length; end++) {
        if (scratch->bytes[end] == '\n') {
            sum += text_digest(0, (jp_text){scratch->bytes + start, end - start});
            start = end + 1;
        }
    }
    return sum;
}

static const char *pathspec(const char *before, const char *name, const char *after) {
    jp_buffer text = {0};
    jp_buffer_format(&text, "%s%s%s", before, name, after);
    return lasting_text(&text);
}

static bool is_edited(const manifest *copy, jp_buffer *scratch) {
    word_list status =
        WORDS("git", "--no-optional-locks", "status", "--porcelain", "--untracked-files=all", "--");
    for (char **pattern = copy->sources; *pattern; pattern++)
        word_list_add(&status, pathspec(":(glob)**/", *pattern, ""));
    for (const char *const *folder = passed_over; *folder; folder++)
        word_list_add(&status, pathspec(":(glob,exclude)**/", *folder, "/**"));
    return !ask(status, copy, scratch) || scratch->length > 0;
}

void revision_add(jp_buffer *out, const manifest *working_copy) {
    jp_buffer answer = {0};
    // A copy may lie inside a repository that knows nothing of it.
    bool is_tracked = ask(WORDS("git", "ls-files", "--error-unmatch", working_copy->holds),
                          working_copy, &answer) &&
                      ask(WORDS("git", "rev-parse", "--short=10", "HEAD"), working_copy, &answer) &&
                      answer.length > 1;
    if (is_tracked)
        jp_buffer_format(out, "g%.*s", (int)answer.length - 1, answer.bytes);
    if (!is_tracked || is_edited(working_copy, &answer))
        jp_buffer_format(out, "%s.%08" PRIx64, is_tracked ? ".edited" : "local",
                         digest_of_sources(working_copy, &answer) >> 32);
    jp_buffer_free(&answer);
}
