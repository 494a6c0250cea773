// What a fuzz target is. One source serves libFuzzer, AFL++ and the replay of the corpus.
#ifndef FUZZ_TARGET_H
#define FUZZ_TARGET_H

#include "engine/src/conformance/permitted.h"
#include "fuzz/generate/random.h"
#include "fuzz/mutate/mutate.h"

#include <stdlib.h>

// Nesting that has to work, wherever the engine's own limit lies.
#define TARGET_PROMISED_NESTING 500
// Small, so that an explosion costs little time.
#define TARGET_BUDGET ((jp_budget){20000, (size_t)1 << 20})

// 1 in the build that chooses the inputs of corpus/.
#ifndef TARGET_IS_DISTILLING
#define TARGET_IS_DISTILLING 0
#endif

typedef struct {
    // Aborts if the input shows a fault. Nothing may be read past the input's end.
    void (*check)(jp_text input);
    mutate_format format;
    // Optional: appends the compliance case that the input stands for.
    void (*to_case)(jp_text input, jp_buffer *expression, jp_buffer *given);
} fuzz_target;

// Each target's source defines it.
extern const fuzz_target target;

// Fuzzing samples the ways to fail an allocation, and the like, by a hash of the input. A replay
// sets this, and tries them all; so does the build that minimises the corpus.
extern bool target_is_thorough;

// Copies the input to a block of its exact size, and checks it.
void target_run(jp_text input);

// The fuzzing engines take an abort as a find.
#define REQUIRE(condition, ...) ((condition) ? (void)0 : target_fail(__VA_ARGS__))
_Noreturn void target_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
// The arguments for "%.*s".
#define SHOWN(text) (int)((text).length < 2000 ? (text).length : 2000), (text).bytes

// Choices that depend on the input alone, and are the same on every machine.
fuzz_random target_random(jp_text input);
void *target_allocate(jp_arena *arena, size_t count, size_t size);
// Fails unless the text is JSON; `what` is for the message.
jp_value target_read(jp_arena *arena, jp_text json, const char *what);
// Whether the tree holds the value, with numbers as doubles.
bool target_agrees_with_cjson(jp_value value, const struct cJSON *tree);

// The error is of a known kind, has a printable message, and points into `length` bytes.
void target_require_sound_error(const jmespath_error *error, size_t length);
// A reader's refusal starts with the file's name.
void target_require_names_file(const jp_buffer *problem, const char *name);
// Well-formed UTF-8 with no control character but the line feed and the tab.
void target_require_printable(jp_text text, const char *what);

#endif
