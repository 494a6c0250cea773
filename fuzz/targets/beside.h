// The one function to write in order to fuzz a C implementation beside the reference, in one
// process: ./dev fuzz beside --subject FILE.c. It needs no other header of this project.
#ifndef JPCHECK_BESIDE_H
#define JPCHECK_BESIDE_H

#ifdef __cplusplus
extern "C" {
#endif

// Both texts are UTF-8 with no NUL inside, and `given` is JSON. Returns one of:
//   - the result as JSON, from malloc;
//   - NULL, with `*error` set to a static kind: "syntax", "invalid-type", … or "unknown";
//   - NULL, with `*error` left alone, to pass over a case that the implementation does not cover.
// Answers are judged by the Community edition, or by classic with JPCHECK_SPEC=classic.
char *jpcheck_subject_search(const char *expression, const char *given, const char **error);

#ifdef __cplusplus
}
#endif

#endif
