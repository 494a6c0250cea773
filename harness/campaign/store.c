#include "harness/campaign/store.h"

#include "harness/io/atomic_file.h"
#include "harness/store/gather.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

bool store_open(campaign_store *store, const char *folder, jp_buffer *problem) {
    *store = (campaign_store){.folder = folder, .lock = -1};
    if (!make_folders(folder, problem))
        return false;
    store->lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (store->lock < 0) {
        jp_buffer_format(problem, "%s: %s", folder, strerror(errno));
        return false;
    }
    // Some network file systems cannot lock, which is no reason to refuse them.
    if (flock(store->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        jp_buffer_format(problem, "%s: another campaign is writing here; give each its own --out",
                         folder);
        return false;
    }
    return results_load_if_there(&store->stored, folder, RESULTS_CAMPAIGN_FILE, problem);
}

void store_close(campaign_store *store) {
    if (store->folder && store->lock >= 0)
        close(store->lock);
    results_free(&store->stored);
}

static bool is_same_word(const char *a, const char *b) {
    return strcmp(a ? a : "", b ? b : "") == 0;
}

static bool is_same_campaign(const recorded_campaign *a, const recorded_campaign *b) {
    return results_same_subject(&a->subject, &b->subject) && a->seed == b->seed &&
           a->shard == b->shard && a->shards == b->shards && is_same_word(a->focus, b->focus) &&
           is_same_word(a->kind, b->kind);
}

static const recorded_campaign *find_among(const recorded_campaign *campaigns, size_t count,
                                           const recorded_campaign *like) {
    for (size_t i = 0; i < count; i++)
        if (is_same_campaign(&campaigns[i], like))
            return &campaigns[i];
    return NULL;
}

const recorded_campaign *store_find(const campaign_store *store, const recorded_campaign *like) {
    return find_among(store->stored.campaigns, store->stored.campaign_count, like);
}

static bool read_figure(jp_text *rest, const char *label, uint64_t *figure) {
    size_t at = strlen(label);
    if (rest->length <= at || memcmp(rest->bytes, label, at) != 0)
        return false;
    for (*figure = 0; at < rest->length && rest->bytes[at] >= '0' && rest->bytes[at] <= '9'; at++)
        *figure = *figure * 10 + (uint64_t)(rest->bytes[at] - '0');
    *rest = jp_text_part(*rest, at, rest->length);
    return true;
}

bool store_read_progress(const recorded_campaign *stored, search_progress *progress) {
    search_progress read = {
        .cases = stored->cases, .elapsed_ms = stored->elapsed_ms, .unreduced = stored->unreduced};
    read.waived = stored->waived;
    memcpy(read.verdicts, stored->verdicts, sizeof read.verdicts);
    jp_text rest = stored->state;
    if (!read_figure(&rest, "next=", &read.next_number) ||
        !read_figure(&rest, " requests=", &read.requests))
        return false;
    *progress = read;
    return true;
}

bool store_put_progress(recorded_campaign *campaign, search_progress progress, jp_arena *arena) {
    char state[64];
    snprintf(state, sizeof state, "next=%" PRIu64 " requests=%" PRIu64, progress.next_number,
             progress.requests);
    campaign->state = jp_arena_copy(arena, jp_text_of(state));
    campaign->cases = progress.cases;
    campaign->waived = progress.waived;
    campaign->unreduced = progress.unreduced;
    campaign->elapsed_ms = progress.elapsed_ms;
    memcpy(campaign->verdicts, progress.verdicts, sizeof campaign->verdicts);
    return campaign->state.bytes != NULL;
}

bool store_save(const campaign_store *store, const recorded_campaign *campaigns, size_t count,
                jp_buffer *problem) {
    results all = {.runs = store->stored.runs, .run_count = store->stored.run_count};
    all.campaigns = calloc(store->stored.campaign_count + count, sizeof *all.campaigns);
    if (!all.campaigns) {
        jp_buffer_add_string(problem, "out of memory");
        return false;
    }
    for (size_t i = 0; i < count; i++)
        all.campaigns[all.campaign_count++] = campaigns[i];
    for (size_t i = 0; i < store->stored.campaign_count; i++)
        if (!find_among(campaigns, count, &store->stored.campaigns[i]))
            all.campaigns[all.campaign_count++] = store->stored.campaigns[i];
    jp_buffer state = {0};
    jp_buffer findings = {0};
    results_write(&state, &all);
    results_write_findings(&findings, &all);
    bool is_saved = save_buffer(store->folder, RESULTS_CAMPAIGN_FILE, &state, problem) &&
                    save_buffer(store->folder, STORE_FINDINGS_FILE, &findings, problem);
    jp_buffer_free(&state);
    jp_buffer_free(&findings);
    free(all.campaigns);
    return is_saved;
}
