/* Comparing one more stage with a chain, without going through the chain. */
#include "kernel/parts.h"

Survey *survey_new(Arena *arena) {
    return COPY(arena, Survey, &(Survey){.arena = arena}, 1);
}

/* The parts of a chain's components, in order and by outline. */
typedef struct Catalogue {
    const Protocol *tip; /* the longest prefix in it */
    Parts parts;
    Types held;      /* by any of them, and by all that they were compared with */
    Types filed_for; /* the `held` under which the first `next_alike.count` are filed */
    KeyTable last_alike;
    Integers next_alike;
} Catalogue;

typedef struct Extent {
    Catalogue *catalogue;
    int count; /* of the parts that belong to the prefix */
} Extent;

static Extent extent_of(Survey *survey, const Protocol *prefix) {
    const int old = keys_get(&survey->prefixes, KEY_OF(prefix));
    if (old >= 0)
        return survey->extents.items[old];
    Catalogue *catalogue = prefix->first ? extent_of(survey, prefix->first).catalogue : NULL;
    const bool extends = catalogue && catalogue->tip == prefix->first;
    const Protocol *added = extends ? prefix->second : prefix;
    const Parts parts =
        system_parts(survey->arena, &(System){.members = {.items = &added, .count = 1}});
    catalogue = extends ? catalogue : NEW(survey->arena, Catalogue);
    catalogue->tip = NULL; /* and so it stays if memory runs out */
    catalogue->held |= parts_types(parts);
    EACH (i, parts)
        PUSH(survey->arena, catalogue->parts, parts.items[i]);
    PUSH(survey->arena, survey->extents, (Extent){catalogue, catalogue->parts.count});
    keys_put(survey->arena, &survey->prefixes, KEY_OF(prefix), survey->extents.count - 1);
    catalogue->tip = prefix;
    return survey->extents.items[survey->extents.count - 1];
}

/* Two such parts never clash, so they are filed apart. */
static bool is_hidden(const Part *part) {
    return part->one_way ? !part->exposed : !part->sent;
}

bool survey_resembles(Inferring *step, const Protocol *chain, Parts others) {
    Survey *survey = step->check->survey;
    const Extent extent = extent_of(survey, chain);
    Catalogue *catalogue = extent.catalogue;
    const Types held = catalogue->held |= parts_types(others);
    Outliner outliner = {.arena = step->scratch, .held = held};
    if (catalogue->filed_for != held) {
        catalogue->last_alike = (KeyTable){0};
        catalogue->next_alike.count = 0;
    }
    catalogue->filed_for = ~held; /* likewise */
    for (int i = catalogue->next_alike.count; i < catalogue->parts.count; i++) {
        const Part *part = &catalogue->parts.items[i];
        const uint64_t key =
            part_outline(&outliner, chain->signature, part->at.term) + is_hidden(part);
        PUSH(survey->arena, catalogue->next_alike, keys_get(&catalogue->last_alike, key));
        keys_put(survey->arena, &catalogue->last_alike, key, i);
    }
    catalogue->filed_for = held;
    EACH (i, others) {
        const Part *other = &others.items[i];
        const uint64_t key = part_outline(&outliner, chain->signature, other->at.term);
        for (unsigned hidden = 0; hidden <= !is_hidden(other); hidden++)
            for (int j = keys_get(&catalogue->last_alike, key + hidden); j != NONE;
                 j = catalogue->next_alike.items[j])
                if (j < extent.count && parts_may_clash(&catalogue->parts.items[j], other))
                    return true;
    }
    return false;
}
