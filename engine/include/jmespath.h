/*
 * libjmespath: JMESPath, the JSON query language, in its Community and classic editions.
 *
 * Compile an expression once and search with it many times. Compiled expressions and parsed
 * documents never change, so any number of threads may share them. The library does no I/O, keeps
 * no global state, ignores the locale and never exits.
 *
 * Text is UTF-8 with a length, and may hold U+0000. A call that fails returns NULL and fills in
 * `error`, which may itself be NULL; one that succeeds sets its kind to JMESPATH_OK.
 * What a call returns is the caller's, to be released as the call's comment says. No argument
 * needs to outlive its call.
 */
#ifndef JMESPATH_H
#define JMESPATH_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct jmespath_expression jmespath_expression;
typedef struct jmespath_document jmespath_document;
struct cJSON;

typedef enum {
    JMESPATH_OK,
    JMESPATH_ERROR_SYNTAX,
    JMESPATH_ERROR_INVALID_ARITY,
    JMESPATH_ERROR_INVALID_TYPE,
    JMESPATH_ERROR_INVALID_VALUE,
    JMESPATH_ERROR_UNKNOWN_FUNCTION,
    JMESPATH_ERROR_UNDEFINED_VARIABLE,
    JMESPATH_ERROR_NOT_A_NUMBER,
    JMESPATH_ERROR_LIMIT,       /* past a stated limit, or out of memory */
    JMESPATH_ERROR_INVALID_JSON /* the document is at fault, and not the expression */
} jmespath_error_kind;

typedef struct {
    jmespath_error_kind kind;
    size_t position; /* bytes into the expression; into the document if it could not be read */
    char message[160];
} jmespath_error;

/* "syntax", "invalid-type" and so on. The string is static. */
const char *jmespath_error_name(jmespath_error_kind kind);

/* "kind: message", the place in `text` and a caret under it, on three lines. Release with free. */
char *jmespath_error_describe(const jmespath_error *error, const char *text, size_t length);

/* Flags for jmespath_compile; 0 selects the Community edition. */
#define JMESPATH_CLASSIC 1U
#define JMESPATH_LEGACY_LITERALS 2U /* a backtick literal that is not JSON is a string */

/* Release with jmespath_expression_free, which accepts NULL. */
jmespath_expression *jmespath_compile(const char *text, size_t length, unsigned flags,
                                      jmespath_error *error);
void jmespath_expression_free(jmespath_expression *expression);

typedef enum {
    JMESPATH_FEWEST_PARENTHESES,
    JMESPATH_ALL_PARENTHESES
} jmespath_parentheses;

/* The expression as NUL-terminated text; `length` may be NULL. Release with free. */
char *jmespath_print(const jmespath_expression *expression, jmespath_parentheses parentheses,
                     size_t *length);

/* Searches JSON text. The result is compact JSON, NUL-terminated. Release with free. */
char *jmespath_search_json(const jmespath_expression *expression, const char *json, size_t length,
                           jmespath_error *error);

/*
 * Searches a cJSON tree. Release the result with cJSON_Delete. cJSON holds numbers as doubles and
 * ends strings at U+0000, so a result that holds U+0000 is an invalid-value error.
 */
struct cJSON *jmespath_search_cjson(const jmespath_expression *expression,
                                    const struct cJSON *document, jmespath_error *error);

/* Reads JSON text once, for many searches. Release with jmespath_document_free (NULL is fine). */
jmespath_document *jmespath_document_parse(const char *json, size_t length, jmespath_error *error);
void jmespath_document_free(jmespath_document *document);

/* Searches a parsed document. The result is as for jmespath_search_json. */
char *jmespath_search(const jmespath_expression *expression, const jmespath_document *document,
                      jmespath_error *error);

/* `rule` is a static id such as "ternary.pipe-binds-looser"; `is_open` marks an open point. */
typedef void jmespath_rule_callback(void *context, const char *rule, int is_open);

/* Like jmespath_search_json, and calls `callback` once for each rule that the search met. */
char *jmespath_search_rules(const jmespath_expression *expression, const char *json, size_t length,
                            jmespath_rule_callback *callback, void *context, jmespath_error *error);

#ifdef __cplusplus
}
#endif

#endif
