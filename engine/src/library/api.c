#include "engine/src/library/api.h"

#include "engine/src/library/answer.h"
#include "engine/src/syntax/printer.h"
#include "engine/src/values/json.h"

#include <stdlib.h>

// A short expression's tree fits in the one allocation that holds the expression.
#define INLINE_TREE_BYTES 896

jmespath_expression *jmespath_compile(const char *text, size_t length, unsigned flags,
                                      jmespath_error *error) {
    if (flags & ~(JMESPATH_CLASSIC | JMESPATH_LEGACY_LITERALS)) {
        jp_error_set(error, JMESPATH_ERROR_INVALID_VALUE, 0,
                     "this library does not know the flags 0x%x", flags);
        return NULL;
    }
    jmespath_expression *expression = malloc(sizeof *expression + INLINE_TREE_BYTES);
    if (!expression) {
        jp_error_no_memory(error, 0);
        return NULL;
    }
    expression->arena = jp_arena_over(expression + 1, INLINE_TREE_BYTES, 0);
    jp_edition edition = (flags & JMESPATH_CLASSIC ? JP_CLASSIC : JP_COMMUNITY) |
                         (flags & JMESPATH_LEGACY_LITERALS ? JP_LEGACY_LITERALS : 0);
    jp_text copy = jp_arena_copy(&expression->arena, (jp_text){text, length});
    if (copy.bytes
            ? jp_compile(&expression->arena, copy, edition, NULL, &expression->program, error)
            : jp_error_no_memory(error, 0))
        return expression;
    jmespath_expression_free(expression);
    return NULL;
}

void jmespath_expression_free(jmespath_expression *expression) {
    if (expression)
        jp_arena_free(&expression->arena);
    free(expression);
}

char *jmespath_print(const jmespath_expression *expression, jmespath_parentheses parentheses,
                     size_t *length) {
    jp_buffer out = {0};
    jp_print(&out, expression->program.root, parentheses);
    if (length)
        *length = out.length;
    return jp_buffer_release(&out);
}

jmespath_document *jmespath_document_parse(const char *json, size_t length, jmespath_error *error) {
    jmespath_document *document = calloc(1, sizeof *document);
    jp_text copy = {NULL, 0};
    if (document)
        copy = jp_arena_copy(&document->arena, (jp_text){json, length});
    if (!copy.bytes) {
        jp_error_no_memory(error, 0);
    } else if (jp_json_read(&document->arena, copy, NULL, &document->root, error)) {
        document->size = length;
        if (error)
            error->kind = JMESPATH_OK;
        return document;
    }
    jmespath_document_free(document);
    return NULL;
}

void jmespath_document_free(jmespath_document *document) {
    if (document)
        jp_arena_free(&document->arena);
    free(document);
}

char *jmespath_search(const jmespath_expression *expression, const jmespath_document *document,
                      jmespath_error *error) {
    jp_budget budget = jp_budget_for(document->size);
    jp_search_storage storage;
    jp_arena arena = jp_arena_over(&storage, sizeof storage, budget.memory);
    jp_buffer out = {.limit = budget.memory};
    jp_value result;
    out.failed = !jp_evaluate(&expression->program, document->root, &arena, budget.steps, NULL,
                              &result, error) ||
                 !jp_write_result(&out, result, false, error);
    jp_arena_free(&arena);
    return jp_buffer_release(&out);
}

char *jmespath_search_json(const jmespath_expression *expression, const char *json, size_t length,
                           jmespath_error *error) {
    jp_search_storage storage;
    jmespath_document document = {.arena = jp_arena_over(&storage, sizeof storage, 0),
                                  .size = length};
    char *result =
        jp_json_read(&document.arena, (jp_text){json, length}, NULL, &document.root, error)
            ? jmespath_search(expression, &document, error)
            : NULL;
    jp_arena_free(&document.arena);
    return result;
}

// Compiles again, since the parser applies rules too and a compiled expression keeps no trace.
char *jmespath_search_rules(const jmespath_expression *expression, const char *json, size_t length,
                            jmespath_rule_callback *callback, void *context,
                            jmespath_error *error) {
    jp_question question = {.expression = expression->program.text,
                            .given = {json, length},
                            .edition = expression->program.edition};
    jp_arena arena = {0};
    jp_trace trace = {0};
    jp_answer answer;
    jp_ask(&question, &arena, &trace, &answer);
    char *result = answer.error.kind == JMESPATH_OK ? strdup(answer.json.bytes) : NULL;
    jp_arena_free(&arena);
    if (!result && answer.error.kind == JMESPATH_OK)
        jp_error_no_memory(&answer.error, 0);
    if (error)
        *error = answer.error;
    for (jp_rule rule = 0; rule < JP_RULE_COUNT; rule++)
        if (jp_rule_set_has(&trace.rules, rule))
            callback(context, jp_rules[rule].id, jp_rules[rule].rank == JP_OPEN);
    return result;
}
