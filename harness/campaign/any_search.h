// A campaign under whichever oracle its plan names, behind the calls of search.h.
#ifndef HARNESS_ORACLE_ANY_SEARCH_H
#define HARNESS_ORACLE_ANY_SEARCH_H

#include "harness/campaign/oracle_search.h"

// At most one is set.
typedef struct {
    search *by_reference;
    oracle_search *by_oracle;
} any_search;

static inline search_state any_search_advance(any_search self) {
    return self.by_oracle ? oracle_search_advance(self.by_oracle)
                          : search_advance(self.by_reference);
}

static inline search_progress any_search_progress(any_search self) {
    return self.by_oracle ? oracle_search_progress(self.by_oracle)
                          : search_progress_of(self.by_reference);
}

static inline finding_list *any_search_findings(any_search self) {
    return self.by_oracle ? oracle_search_findings(self.by_oracle)
                          : search_findings(self.by_reference);
}

static inline const char *any_search_failure(any_search self) {
    return self.by_oracle ? oracle_search_failure(self.by_oracle)
                          : search_failure(self.by_reference);
}

static inline void any_search_free(any_search self) {
    oracle_search_free(self.by_oracle);
    search_free(self.by_reference);
}

#endif
