/* Fuzzes the SPDL reader. What parses must print to text that parses, and survive a short search.
 */
#include "catena/spdl.h"
#include "catena/render.h"

#include <stdlib.h>
#include <string.h>

typedef struct Input {
    Memory *memory;
    Bytes bytes;
} Input;

static const Model *parse(Arena *arena, Bytes bytes) {
    Diagnostics diagnostics = {.arena = arena};
    const Model *model = spdl_parse(arena, &(Source){"/nonexistent/fuzz.spdl", bytes}, 1,
                                    (ModelOptions){0}, NULL, &diagnostics);
    style_apply(arena, (Style){.width = 79}, diagnostics_text(arena, &diagnostics));
    return model;
}

static void take(void *context) {
    const Input *input = context;
    Arena *arena = arena_new(input->memory);
    const char *copy = string_slice(arena, input->bytes.data, input->bytes.size);
    /* An absolute include could name a device that blocks. */
    const Model *model =
        strstr(copy, "\"/") ? NULL : parse(arena, (Bytes){copy, input->bytes.size});
    if (!model)
        return;
    const char *printed = spdl_print(arena, model);
    const Model *again = parse(arena, (Bytes){printed, strlen(printed)});
    if (!again || again->protocols.count != model->protocols.count)
        abort();
    EACH (i, model->protocols)
        if (again->protocols.items[i]->claims.count != model->protocols.items[i]->claims.count ||
            again->protocols.items[i]->messages.count != model->protocols.items[i]->messages.count)
            abort();
    const Claims claims = model->protocols.items[0]->claims;
    const Verdict *verdicts =
        search_decide(arena, &(System){.members = model->protocols}, claims,
                      &(SearchOptions){.max_runs = 2, .timeout = 0.02, .skip_proofs = true});
    EACH (i, claims)
        if (verdicts[i].note && strstr(verdicts[i].note, "does not replay"))
            abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Input input = {memory_new(), {(const char *)data, size}};
    memory_limit(input.memory, 1 << 28);
    memory_try(input.memory, take, &input);
    memory_free(input.memory);
    return 0;
}
