#include "harness/campaign/findings.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

#include <cmocka.h>

static void a_full_list_takes_no_new_cause(void **state) {
    (void)state;
    finding_list *list = calloc(1, sizeof *list);
    for (int i = 0; i < FINDINGS_MAX; i++) {
        char key[16];
        snprintf(key, sizeof key, "cause %d", i);
        assert_non_null(findings_with_key(list, key));
    }
    assert_null(findings_with_key(list, "one more"));
    assert_ptr_equal(findings_with_key(list, "cause 7"), list->items[7]);
    assert_int_equal(list->count, FINDINGS_MAX);
    findings_free(list);
    free(list);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_full_list_takes_no_new_cause)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
