// Random programs under the collector. The oracle is reachability in a graph that is kept here, apart
// from the heap. It takes SEED and TURNS; with STATICS_ARE_ROOTS, all of .bss is a root.
//
// Every pointer is wiped before its block is freed, so a conservative collector must be exact.

#include "heap.h"
#include "heap_regs.h"
#include "report.h"

enum { OBJECTS = 48, LINKS = 3, ROOTS = 5, ALIGNMENTS = 5, NONE = -1 };
// Sizes are multiples of this, so no block has bytes that the program does not know.
#define UNIT (HEAP_MIN_BLOCK < 32 ? 32u : HEAP_MIN_BLOCK)

// A dead object was out of reach at the last mark, and has yet to be finalised.
enum state { VACANT, LIVE, DEAD, FINALISED };

static struct object {
    enum state state;
    // Inverted, so that it keeps nothing alive.
    uintptr_t hidden;
    // What it holds, and what it takes from the heap.
    uint32_t bytes, cost;
    uint32_t stamp;
    int links[LINKS];
    bool is_reached;
} objects[OBJECTS];

// Were it static, the compiler could drop the stores that only a scan of .bss reads.
void *roots[ROOTS];
static int rooted[ROOTS];
static uint32_t padding[ALIGNMENTS], random_state = SEED;
static bool sweeping, in_background, in_finaliser;
// The cases that a run must meet to be worth anything.
static struct {
    unsigned finalised, dead_freed, nested, padded_dead, padded_kept, background, held_by_last_word;
} met;

static uint32_t below(uint32_t limit) {
    random_state = random_state * 1664525 + 1013904223;
    return (random_state >> 16) % limit;
}

static uintptr_t *words_of(int id) { return (uintptr_t *)~objects[id].hidden; }
static uintptr_t pointer_to(int id) { return id == NONE ? 0 : ~objects[id].hidden; }
static uint32_t length_of(int id) { return objects[id].bytes / sizeof(uintptr_t); }

// The links are the first word and the last two. Every other word is the stamp.
static uintptr_t word_of(int id, uint32_t word) {
    uint32_t link = word == 0 ? 0 : length_of(id) - word;
    return link < LINKS ? pointer_to(objects[id].links[link]) : objects[id].stamp;
}

static void write_out(int id) {
    for (uint32_t word = 0; word < length_of(id); word++) words_of(id)[word] = word_of(id, word);
}

static void check_intact(int id) {
    for (uint32_t word = 0; word < length_of(id); word++) CHECK(words_of(id)[word] == word_of(id, word));
}

static void wipe_links(int id) {
    for (int link = 0; link < LINKS; link++) objects[id].links[link] = NONE;
    write_out(id);
}

static int any(enum state state) {
    for (uint32_t first = below(OBJECTS), each = 0; each < OBJECTS; each++) {
        if (objects[(first + each) % OBJECTS].state == state) return (int)((first + each) % OBJECTS);
    }
    return NONE;
}

static void set_root(uint32_t root, int id) { rooted[root] = id, roots[root] = (void *)pointer_to(id); }

// Makes all that led to `id` lead to `successor`.
static void redirect(int id, int successor) {
    for (uint32_t root = 0; root < ROOTS; root++) {
        if (rooted[root] == id) set_root(root, successor);
    }
    for (int other = 0; other < OBJECTS; other++) {
        for (int link = 0; link < LINKS && objects[other].state != VACANT; link++) {
            if (objects[other].links[link] != id) continue;
            objects[other].links[link] = successor;
            write_out(other);
        }
    }
}

// Until the last finaliser has returned, dead objects keep their bytes too.
static void check_apart(int id) {
    bool finalising = in_finaliser || any(DEAD) != NONE;
    for (int other = 0; other < OBJECTS; other++) {
        enum state state = objects[other].state;
        if (other == id || state == VACANT || (state != LIVE && !finalising)) continue;
        CHECK(pointer_to(id) - pointer_to(other) >= objects[other].bytes);
        CHECK(pointer_to(other) - pointer_to(id) >= objects[id].bytes);
    }
}

static uint32_t in_use(void) { return heap_read_counters().in_use; }
static uint32_t any_size(void) { return UNIT * (1 + below(1u << below(4))); }
static size_t alignment_of(uint32_t kind) { return (size_t)16 << kind; }

static void link_to(int id) {
    int owner = any(LIVE);
    if (owner == NONE || below(6) == 0) {
        set_root(below(ROOTS), id);
    } else {
        objects[owner].links[below(LINKS)] = id;
        write_out(owner);
    }
}

static void allocate(void) {
    int id = any(VACANT);
    if (id == NONE) return;
    uint32_t bytes = any_size(), kind = below(3) == 0 ? below(ALIGNMENTS) : 0;
    uintptr_t pointer = (uintptr_t)heap_aligned_alloc(alignment_of(kind), bytes);
    if (pointer == 0) return;
    CHECK(pointer % alignment_of(kind) == 0);
    // A small even stamp looks like the driver's own note of a padded block.
    uint32_t stamp = below(2) ? 16 * below(16) : 2 * below(30000) + 1;
    objects[id] = (struct object){LIVE, ~pointer, bytes, bytes + padding[kind], stamp, {0}, false};
    check_apart(id);
    wipe_links(id);
    if (below(4) != 0) link_to(id);
}

static void release(int id) {
    check_intact(id);
    wipe_links(id);
    redirect(id, NONE);
    objects[id].state = VACANT;
    heap_free(words_of(id));
}

static void reallocate(int id) {
    struct object *object = &objects[id];
    // What a padded block costs afterwards is measured, which a sweep in the background would upset.
    bool is_padded = object->cost != object->bytes;
    if (is_padded && in_background) return;
    check_intact(id);
    struct object before = *object;
    wipe_links(id);
    uint32_t bytes = any_size(), others = in_use() - object->cost;
    uintptr_t *moved = heap_realloc(words_of(id), bytes);
    *object = before;
    if (moved != NULL) {
        CHECK(moved[1] == object->stamp);
        object->hidden = ~(uintptr_t)moved;
        object->bytes = bytes;
        object->cost = is_padded ? in_use() - others : bytes;
        check_apart(id);
    }
    write_out(id);
    redirect(id, id);
}

static void mutate(void) {
    uint32_t choice = below(12);
    int id = any(LIVE);
    if (choice < 7 || id == NONE) {
        allocate();
    } else if (choice < 10) {
        link_to(choice == 7 ? NONE : id);
    } else if (choice == 10) {
        release(id);
    } else {
        reallocate(id);
    }
}

static void finalise(void *block) {
    CHECK(!in_finaliser);
    int id = 0;
    while (id < OBJECTS && (objects[id].state != DEAD || words_of(id) != block)) id++;
    CHECK(id < OBJECTS);
    in_finaliser = true;
    met.finalised++;
    while (below(2) == 0) mutate();
    if (below(8) == 0) {
        heap_mark(NULL, 0, below(2) ? finalise : NULL);
        if (below(2)) heap_sweep_in_background();
        CHECK(heap_sweep(4));
        met.nested++;
    }
    check_intact(id);
    for (int link = 0; link < LINKS; link++) {
        if (objects[id].links[link] != NONE) check_intact(objects[id].links[link]);
    }
    wipe_links(id);
    objects[id].state = FINALISED;
    // That may be this block, one before it, or one that is still to come.
    int buffer = below(4) == 0 ? any(below(2) ? DEAD : FINALISED) : NONE;
    if (buffer != NONE) {
        release(buffer);
        met.dead_freed++;
        allocate();
    }
    in_finaliser = false;
}

static void reach(int id) {
    if (id == NONE || objects[id].is_reached) return;
    objects[id].is_reached = true;
    met.padded_kept += objects[id].cost != objects[id].bytes;
    // At the top of a 32-bit CPU's memory, the end of the last block is 0.
    int last = objects[id].links[1];
    bool ends_memory = pointer_to(id) + objects[id].bytes == 0;
    met.held_by_last_word += ends_memory && last != NONE && !objects[last].is_reached;
    for (int link = 0; link < LINKS; link++) reach(objects[id].links[link]);
}

// From now on no finaliser may run, and the dead may be gone at any moment.
static void forget_the_dead(void) {
    for (int id = 0; id < OBJECTS; id++) {
        if (objects[id].state == DEAD) wipe_links(id);
        if (objects[id].state != LIVE) objects[id].state = VACANT;
    }
}

static void sweep(size_t steps) {
    if (!heap_sweep(steps)) return;
    sweeping = in_background = false;
    CHECK(any(DEAD) == NONE);
    forget_the_dead();
    uint32_t cost = 0;
    for (int id = 0; id < OBJECTS; id++) {
        if (objects[id].state == LIVE) check_intact(id), cost += objects[id].cost;
    }
    CHECK(in_use() == cost && heap_read_counters().bad_frees == 0);
}

static void mark(bool with_finaliser) {
    struct heap_range ranges[2] = {{roots, roots + ROOTS}, {NULL, NULL}};
#ifdef STATICS_ARE_ROOTS
    extern char __bss_start[] __attribute__((visibility("hidden"))), _end[] __attribute__((visibility("hidden")));
    ranges[0] = (struct heap_range){__bss_start, _end};
#endif
    for (int id = 0; id < OBJECTS; id++) objects[id].is_reached = false;
    if (below(16) == 0) {
        for (uint32_t root = 0; root < ROOTS; root++) set_root(root, NONE);
    }
    for (int root = 0; root < ROOTS; root++) reach(rooted[root]);
    // A root may lie in the heap, as a thread's stack does.
    int stack = below(4) == 0 ? any(LIVE) : NONE;
    if (stack != NONE) {
        ranges[1] = (struct heap_range){words_of(stack), (void *)(pointer_to(stack) + objects[stack].bytes)};
        for (int link = 0; link < LINKS; link++) reach(objects[stack].links[link]);
    }
    for (int id = 0; id < OBJECTS; id++) {
        if (objects[id].state != LIVE || objects[id].is_reached) continue;
        objects[id].state = DEAD;
        met.padded_dead += objects[id].cost != objects[id].bytes;
    }
    heap_mark(ranges, 2, with_finaliser ? finalise : NULL);
    if (!with_finaliser) forget_the_dead();
    sweeping = true;
}

static void start_afresh(void) {
    for (int id = 0; id < OBJECTS; id++) {
        if (objects[id].state == LIVE || objects[id].state == DEAD) wipe_links(id);
        objects[id].state = VACANT;
    }
    for (uint32_t root = 0; root < ROOTS; root++) set_root(root, NONE);
    heap_free_all();
    sweeping = in_background = false;
}

static void take_a_turn(void) {
    uint32_t choice = below(64);
    if (choice < (sweeping ? 24u : 61u)) {
        mutate();
    } else if (!sweeping) {
        mark(below(3) != 0);
    } else if (choice < 61) {
        sweep(below(6));
    } else if (choice < 63) {
        forget_the_dead();
        heap_sweep_in_background();
        met.background++;
        in_background = true;
    } else if (below(8) == 0) {
        start_afresh();
    } else if (any(DEAD) == NONE) {
        // A mark finishes the sweep before it.
        forget_the_dead();
        in_background = false;
        mark(below(2));
    }
}

static void program(void) {
    CHECK(heap_probe());
    for (uint32_t kind = 0; kind < ALIGNMENTS; kind++) {
        start_afresh();
        CHECK(heap_aligned_alloc(alignment_of(kind), UNIT) != NULL);
        padding[kind] = in_use() - UNIT;
    }
    start_afresh();
    for (uint32_t turn = 0; turn < TURNS; turn++) take_a_turn();
    while (sweeping) sweep(16);

    CHECK(met.finalised > 0 && met.dead_freed > 0 && met.nested > 0 && met.background > 0);
    if (met.padded_dead > 0 && met.padded_kept > 0) say("padded blocks lived and died\n");
    if (met.held_by_last_word > 0) say("the last word of memory kept a block\n");
}
