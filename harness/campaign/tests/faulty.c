// An adapter around the reference, with the faults that its arguments name:
//
//   sort-as-text, else-takes-pipe, zero-is-falsey, astral-counts-twice, trailing-comma
//                 as real libraries have them, made by rewriting the expression
//   wrong:RULE, dies:RULE, hangs:RULE
//                 on every expression that meets the rule
//   reversed-keys `keys` in the opposite order, which conforms
//   abs-off-by-one, abs-throws-in-hash, missing-comma, sort-drops, floor-rounds-up,
//   ceil-rounds-down stale-sum     `sum` is wrong once `avg` has been called stale-repeat  `sum` is
//   wrong when the request before was the same tires         wrong on every 100th case after the
//   first 2,000 of a process
#include "engine/src/conformance/permitted.h"
#include "engine/src/syntax/printer.h"
#include "engine/src/values/json.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char **faults;
static jp_arena arena;
static jp_trace trace; // of the request as it came

static bool has_fault(const char *name) {
    for (char **fault = faults; *fault; fault++)
        if (strcmp(*fault, name) == 0)
            return true;
    return false;
}

static bool meets(const char *prefix) {
    for (char **fault = faults; *fault; fault++) {
        if (strncmp(*fault, prefix, strlen(prefix)) != 0)
            continue;
        jp_rule rule = jp_rule_named(jp_text_of(*fault + strlen(prefix)));
        if (rule == JP_RULE_COUNT)
            exit(2);
        if (jp_rule_set_has(&trace.rules, rule))
            return true;
    }
    return false;
}

static jp_node *parsed(jp_text text) {
    jp_program program;
    jmespath_error error;
    return jp_compile(&arena, text, JP_COMMUNITY, NULL, &program, &error) ? program.root : NULL;
}

// `not_null(operand | body)`, which can stand wherever a call can.
static jp_node *through(jp_node *operand, const char *body) {
    jp_node *call = jp_node_new(&arena, JP_NODE_CALL);
    call->name = jp_key_of(JP_TEXT("not_null"));
    jp_node *pipe = jp_node_add(&arena, jp_node_new(&arena, JP_NODE_PIPE), operand);
    return jp_node_add(&arena, call, jp_node_add(&arena, pipe, parsed(jp_text_of(body))));
}

static bool calls(const jp_node *node, const char *name, const char *fault) {
    return node->kind == JP_NODE_CALL && node->count == 1 &&
           node->children[0]->kind != JP_NODE_REFERENCE &&
           jp_text_equal(jp_key_text(node->name), jp_text_of(name)) && has_fault(fault);
}

static jp_node *swallow_pipe(jp_node *pipe) {
    jp_node *ternary = pipe->children[0];
    jp_node *rest = jp_node_add(&arena, jp_node_new(&arena, JP_NODE_PIPE),
                                ternary->children[ternary->count - 1]);
    for (size_t i = 1; i < pipe->count; i++)
        rest = jp_node_add(&arena, rest, pipe->children[i]);
    ternary->children[ternary->count - 1] = rest;
    return ternary;
}

static jp_node *rewritten(jp_node *node) {
    for (size_t i = 0; i < node->count; i++)
        node->children[i] = rewritten(node->children[i]);
    if (calls(node, "sort", "sort-drops"))
        node->children[0] = through(
            node->children[0],
            "type(@) == 'array' && length(@) > `2` && type(@[0]) == 'number' ? sort(@)[1:] : @");
    if (calls(node, "abs", "abs-off-by-one"))
        return through(node->children[0], "abs(@) + `1`");
    if (calls(node, "floor", "floor-rounds-up"))
        return through(node->children[0], "ceil(@)");
    if (calls(node, "ceil", "ceil-rounds-down"))
        return through(node->children[0], "floor(@)");
    if (calls(node, "sort", "sort-as-text"))
        return through(node->children[0], "sort_by(sort(@), &to_string(@))");
    if (calls(node, "length", "astral-counts-twice"))
        return through(node->children[0],
                       "length(@) + (type(@) == 'string' ? length(split(@, '😀')) - `1` : `0`)");
    if (calls(node, "keys", "reversed-keys"))
        return through(node->children[0], "reverse(keys(@))");
    if (node->kind == JP_NODE_PIPE && node->children[0]->kind == JP_NODE_TERNARY &&
        jp_rule_set_has(&trace.rules, JP_RULE_TERNARY_PIPE_BINDS_LOOSER) &&
        has_fault("else-takes-pipe"))
        return swallow_pipe(node);
    bool tests =
        node->kind == JP_NODE_NOT || node->kind == JP_NODE_FILTER || node->kind == JP_NODE_TERNARY;
    if (tests && has_fault("zero-is-falsey"))
        node->children[0] = through(node->children[0], "@ != `0` && @");
    return node;
}

static jp_text as_understood(jp_text expression, jp_buffer *out) {
    size_t comma = jp_text_find(expression, JP_TEXT(",)"));
    if (comma != JP_NOT_FOUND && jp_rule_set_has(&trace.rules, JP_RULE_SYNTAX_COMMAS) &&
        has_fault("trailing-comma")) {
        expression = jp_arena_copy(&arena, expression);
        ((char *)expression.bytes)[comma] = ' ';
    }
    jp_program program;
    jmespath_error error;
    size_t at = has_fault("missing-comma") &&
                        !jp_compile(&arena, expression, JP_COMMUNITY, NULL, &program, &error)
                    ? error.position
                    : 0;
    if (jp_rule_set_has(&trace.rules, JP_RULE_SYNTAX_COMMAS) && at > 0 &&
        expression.bytes[at - 1] == ' ' && memchr(expression.bytes, '(', at) &&
        !memchr(expression.bytes, '[', at) && !memchr(expression.bytes, '{', at)) {
        expression = jp_arena_copy(&arena, expression);
        ((char *)expression.bytes)[at - 1] = ',';
    }
    jp_node *tree = parsed(expression);
    if (!tree)
        return expression;
    jp_print(out, rewritten(tree), JMESPATH_FEWEST_PARENTHESES);
    return jp_buffer_text(out);
}

static bool is_stale(jp_question question) {
    static bool has_averaged;
    static uint64_t last;
    uint64_t now = jp_text_hash(question.expression, jp_text_hash(question.given, 0));
    bool is_spoiled =
        (has_averaged && has_fault("stale-sum")) || (now == last && has_fault("stale-repeat"));
    has_averaged |= jp_rule_set_has(&trace.rules, JP_RULE_AVG_VALUE);
    last = now;
    return is_spoiled && jp_rule_set_has(&trace.rules, JP_RULE_SUM_VALUE);
}

static void answer_request(jp_text line, bool is_tired) {
    jmespath_error error;
    jp_value request;
    if (!jp_json_read(&arena, line, NULL, &request, &error))
        exit(2);
    jp_question question = {.edition = JP_COMMUNITY,
                            .expression =
                                jp_string_text(*jp_object_get(request, JP_TEXT("expression")))};
    jp_text key;
    jp_json_walk walk = jp_json_walk_into(line);
    while (jp_json_walk_next(&walk, &key, &question.given) &&
           !jp_text_equal(key, JP_TEXT("\"given\"")))
        continue;
    trace = (jp_trace){0};
    jp_answer answer;
    jp_ask(&question, &arena, &trace, &answer);
    if (meets("dies:"))
        _exit(3);
    while (meets("hangs:"))
        pause();
    is_tired |= is_stale(question);
    jp_buffer understood = {0};
    question.expression = as_understood(question.expression, &understood);
    jp_ask(&question, &arena, NULL, &answer);
    printf("{\"id\":%lld,", (long long)jp_object_get(request, JP_TEXT("id"))->as.integer);
    if (has_fault("abs-throws-in-hash") && jp_rule_set_has(&trace.rules, JP_RULE_ABS_VALUE) &&
        jp_rule_set_has(&trace.rules, JP_RULE_MULTISELECT_HASH))
        puts("\"crash\":\"no abs here\"}");
    else if (is_tired || (answer.error.kind != JMESPATH_ERROR_SYNTAX && meets("wrong:")))
        puts("\"result\":\"wrong\"}");
    else if (answer.error.kind != JMESPATH_OK)
        printf("\"error\":\"%s\"}\n", jmespath_error_name(answer.error.kind));
    else
        printf("\"result\":%s}\n", answer.json.bytes);
    jp_buffer_free(&understood);
}

int main(int count, char **arguments) {
    (void)count;
    faults = arguments + 1;
    setvbuf(stdout, NULL, _IOLBF, 0);
    puts("{\"protocol\":1,\"name\":\"faulty\",\"version\":\"1\"}");
    char *line = NULL;
    size_t capacity = 0;
    size_t answered = 0;
    for (ssize_t length; (length = getline(&line, &capacity, stdin)) > 0; answered++) {
        answer_request((jp_text){line, (size_t)length},
                       answered > 2000 && answered % 100 == 0 && has_fault("tires"));
        jp_arena_reset(&arena);
    }
    free(line);
    jp_arena_free(&arena);
    return 0;
}
