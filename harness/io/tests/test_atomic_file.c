#include "harness/io/atomic_file.h"

#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cmocka.h>

static bool holds(const jp_buffer *text, const char *part) {
    return jp_text_find(jp_buffer_text(text), jp_text_of(part)) != JP_NOT_FOUND;
}

static void a_failed_write_leaves_the_old_file(void **state) {
    (void)state;
    char folder[] = "atomic-XXXXXX";
    assert_non_null(mkdtemp(folder));
    assert_int_equal(chdir(folder), 0);
    jp_buffer problem = {0};
    assert_true(write_file_atomically("a/file", JP_TEXT("first"), &problem));
    assert_int_equal(chmod("a/file", 0600) | symlink("a/file", "link"), 0);
    assert_true(write_file_atomically("link", JP_TEXT("old"), &problem));

    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max}), 0);
    bool written = write_file_atomically("a/file", JP_TEXT("too long"), &problem);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_false(written);
    assert_true(holds(&problem, "cannot write a/file: File too large"));
    assert_false(save_buffer("a", "file", &(jp_buffer){.failed = true}, &problem));

    struct stat status;
    assert_int_equal(stat("a/file", &status), 0);
    assert_int_equal(status.st_size, 3);
    assert_int_equal(status.st_mode & 0777, 0600);
    assert_int_equal(unlink("link") | unlink("a/file"), 0);
    assert_int_equal(rmdir("a"), 0); // so no temporary file is left
    assert_int_equal(chdir(".."), 0);
    assert_int_equal(rmdir(folder), 0);
    jp_buffer_free(&problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_failed_write_leaves_the_old_file)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
