// One subject's campaign under an oracle other than the reference. The calls are those of
// harness/campaign/search.h. A trial counts as one case, however many expressions it has.
#ifndef HARNESS_ORACLE_SEARCH_H
#define HARNESS_ORACLE_SEARCH_H

#include "fuzz/oracle/oracle.h"
#include "harness/campaign/search.h"

typedef struct oracle_search oracle_search;

// `stored` is NULL, or an earlier state of this campaign. Its findings are kept, unless the trials
// that led to them now pass. NULL if memory runs out.
oracle_search *oracle_search_new(subject *target, const search_plan *plan, search_progress start,
                                 const recorded_campaign *stored);
void oracle_search_free(oracle_search *campaign);

search_state oracle_search_advance(oracle_search *campaign);

search_progress oracle_search_progress(const oracle_search *campaign);
finding_list *oracle_search_findings(oracle_search *campaign);
const char *oracle_search_failure(oracle_search *campaign);

#endif
