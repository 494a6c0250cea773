// timer DOCUMENT EXPRESSION...
// Prints two lines for each expression: the nanoseconds to compile it, to evaluate it, and to
// evaluate it and write the result; then the result. The peers' timers do the same.
#include "engine/src/library/api.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define BATCH_NANOSECONDS 5e6
#define BATCHES 9
// A batch this long counts as three.
#define LONG_BATCH_NANOSECONDS 1e8

typedef struct {
    const char *text;
    const jmespath_expression *expression;
    const jmespath_document *document;
} workload;

static void compile(const workload *work) {
    jmespath_expression_free(jmespath_compile(work->text, strlen(work->text), 0, NULL));
}

// jmespath_search without the writing: the result is made, as the engine's own value, and freed.
static void evaluate(const workload *work) {
    jp_budget budget = jp_budget_for(work->document->size);
    jp_search_storage storage;
    jp_arena arena = jp_arena_over(&storage, sizeof storage, budget.memory);
    jp_value result;
    jp_evaluate(&work->expression->program, work->document->root, &arena, budget.steps, NULL,
                &result, NULL);
    jp_arena_free(&arena);
}

static void search(const workload *work) {
    free(jmespath_search(work->expression, work->document, NULL));
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

static double best_time(void (*task)(const workload *), const workload *work) {
    double best = 1e300;
    for (long runs = 1, batches = 0; batches < BATCHES;) {
        double start = now();
        for (long i = 0; i < runs; i++)
            task(work);
        double taken = now() - start;
        if (taken < BATCH_NANOSECONDS) {
            runs *= 2;
            continue;
        }
        batches += taken > LONG_BATCH_NANOSECONDS ? 3 : 1;
        if (taken / (double)runs < best)
            best = taken / (double)runs;
    }
    return best;
}

static jmespath_document *load(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return NULL;
    jp_buffer text = {0};
    char block[1 << 16];
    for (size_t length; (length = fread(block, 1, sizeof block, file)) > 0;)
        jp_buffer_add(&text, (jp_text){block, length});
    fclose(file);
    jmespath_document *document = jmespath_document_parse(text.bytes, text.length, NULL);
    jp_buffer_free(&text);
    return document;
}

int main(int count, char **arguments) {
    jmespath_document *document = count > 1 ? load(arguments[1]) : NULL;
    if (!document) {
        fputs("usage: timer DOCUMENT EXPRESSION...\n", stderr);
        return 2;
    }
    for (int i = 2; i < count; i++) {
        jmespath_expression *expression =
            jmespath_compile(arguments[i], strlen(arguments[i]), 0, NULL);
        char *result = expression ? jmespath_search(expression, document, NULL) : NULL;
        workload work = {arguments[i], expression, document};
        if (result)
            printf("%f %f %f\n%s\n", best_time(compile, &work), best_time(evaluate, &work),
                   best_time(search, &work), result);
        else
            printf("failed\nnull\n");
        free(result);
        jmespath_expression_free(expression);
    }
    jmespath_document_free(document);
    return 0;
}
