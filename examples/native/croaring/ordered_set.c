// A 32-bit Roaring bitmap. Its rank counts x itself, and its select counts from 0.
#include <roaring/roaring.h>

static MaybeInt next(const roaring_bitmap_t *set, uint32_t x) {
    roaring_uint32_iterator_t at;
    roaring_init_iterator(set, &at);
    bool found = x < UINT32_MAX && roaring_move_uint32_iterator_equalorlarger(&at, x + 1);
    return (MaybeInt){found, found ? at.current_value : 0};
}

static MaybeInt prev(const roaring_bitmap_t *set, uint32_t x) {
    roaring_uint32_iterator_t at;
    roaring_init_iterator(set, &at);
    roaring_move_uint32_iterator_equalorlarger(&at, x);
    bool found = roaring_previous_uint32_iterator(&at);
    return (MaybeInt){found, found ? at.current_value : 0};
}

OutcomeList solve(int64_t universe, OpList ops) {
    (void)universe;
    roaring_bitmap_t *set = roaring_bitmap_create();
    OutcomeList results = {allocate(ops.length, sizeof(Outcome)), ops.length, ops.length};
    for (int64_t i = 0; i < ops.length; i++) {
        Outcome *result = &results.items[i];
        uint32_t x = ops.items[i].first, member = 0;
        switch (ops.items[i].kind) {
        case OP_KIND_INSERT: roaring_bitmap_add(set, x); break;
        case OP_KIND_DELETE: roaring_bitmap_remove(set, x); break;
        case OP_KIND_CONTAINS: result->contains = roaring_bitmap_contains(set, x); break;
        case OP_KIND_NEXT: result->next = next(set, x); break;
        case OP_KIND_PREV: result->prev = prev(set, x); break;
        case OP_KIND_SIZE: result->size = roaring_bitmap_get_cardinality(set); break;
        case OP_KIND_RANK: result->rank = roaring_bitmap_rank(set, x); break;
        case OP_KIND_SELECT:
            result->select.present = roaring_bitmap_select(set, x, &member);
            result->select.value = member;
            break;
        }
    }
    roaring_bitmap_free(set);
    return results;
}
