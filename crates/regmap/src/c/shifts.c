// ---- Pointers that lie further into their blocks, to have an alignment that the core cannot give.
//
// Just before each is a note of how far. The notes form a digital search tree on the bits of the
// pointer, so free finds one in at most log2(heap) steps, and trusts no byte that a caller owns.

// An alignment is the core's to give if this is a multiple of it: either the core aligns its own
// addresses on request, or its blocks have no header and are aligned to their sizes in the heap.
#define CORE_ALIGNS (PREFIX_FEATURE_ALIGNED || (PREFIX_FEATURE_POWER_OF_TWO && PREFIX_HEADER == 0))
#define SKEW ((uintptr_t)(PREFIX_HEAP) - (PREFIX_FEATURE_ALIGNED ? PREFIX_BASE : 0))
// If the core gives every alignment that can fit the heap, there are no notes to look for.
#define MAY_SHIFT \
    (!CORE_ALIGNS || !__builtin_constant_p(SKEW) || (SKEW != 0 && (SKEW & -SKEW) < PREFIX_HEAP_SIZE))

// A link is a pointer's offset in the heap, or 0 for none.
struct __attribute__((may_alias)) note {
    word shift, child[2];
};

static word prefix_notes;

ALWAYS_INLINE struct note *note_at(uint32_t link) {
    return (struct note *)((uintptr_t)(PREFIX_HEAP) + link) - 1;
}

// The link to this pointer's note, or else the empty one where it would go.
static word *link_to(const void *pointer) {
    uintptr_t wanted = (uintptr_t)pointer - (uintptr_t)(PREFIX_HEAP);
    word *link = &prefix_notes;
    for (uintptr_t path = wanted / ALIGNMENT; *link != 0 && *link != wanted; path /= 2) {
        link = &note_at(*link)->child[path % 2];
    }
    return link;
}

// `block` must have room for a note and for the alignment.
static void *shift_up(void *block, size_t alignment) {
    uintptr_t pointer = ((uintptr_t)block + sizeof(struct note) + alignment - 1) & -alignment;
    uint32_t link = (uint32_t)(pointer - (uintptr_t)(PREFIX_HEAP));
    struct note *note = note_at(link);
    note->shift = (uint32_t)(pointer - (uintptr_t)block);
    note->child[0] = note->child[1] = 0;
    // The collector knows only the block's start. If the note lies just there, this is its own field.
    if (PREFIX_FEATURE_COLLECT) *(word *)block = note->shift;
    *link_to((void *)pointer) = link;
    return (void *)pointer;
}

// It needs no critical section: while the caller's block has a note, the root is never 0.
ALWAYS_INLINE bool any_shifts(void) {
    return MAY_SHIFT && __builtin_expect(*(volatile word *)&prefix_notes != 0, 0);
}

ALWAYS_INLINE uint32_t shift_of(const void *pointer) {
    uint32_t link = any_shifts() ? *link_to(pointer) : 0;
    return link != 0 ? note_at(link)->shift : 0;
}

// Takes the pointer's note out of the tree, if it has one, and gives its shift.
static uint32_t forget_shift(const void *pointer) {
    word *link = link_to(pointer), *leaf = link;
    if (*link == 0) return 0;
    struct note *gone = note_at(*link), *last = gone;
    while (last->child[0] != 0 || last->child[1] != 0) {
        leaf = &last->child[last->child[0] == 0];
        last = note_at(*leaf);
    }
    // Any leaf below a note shares its path, and so can take its place.
    *link = *leaf;
    *leaf = 0;
    last->child[0] = gone->child[0];
    last->child[1] = gone->child[1];
    return gone->shift;
}
