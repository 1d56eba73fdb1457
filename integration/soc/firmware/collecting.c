// Builds and drops trees and rings, ten heaps' worth, and never calls free. It sweeps in steps, and
// with FINALISE each block goes to a finaliser; or with SWEEP_ALL, it asks for each sweep as a whole.

#include "collecting.h"

#define ROOTS 8
#define STEPS_A_PAUSE 16

// It fills its minimum blocks, so that nothing stale in them looks like a pointer.
struct node {
    struct node *left, *right;
    uint32_t depth, stamp, more[];
};

static struct node *roots[ROOTS];
static uint32_t stamps[ROOTS], bytes[ROOTS], allocated, granted, finalised, random_state = 1;
static struct tally marks, sweeps, allocations, whole;
static bool sweep_is_over = true;

static uint32_t below(uint32_t limit) {
    random_state = random_state * 1664525 + 1013904223;
    return (random_state >> 16) % limit;
}

static void finalise(void *block) { (void)block, finalised++; }

static void mark(void) { gc_mark((void *const *)roots, ROOTS, FINALISE ? finalise : NULL); }

static void time_a_sweep(struct call call) {
    count(&sweeps, time_one(&call));
    sweep_is_over = call.result;
}

static void sweep_a_little(void) {
    if (!sweep_is_over) time_a_sweep(CALL(gc_sweep, SWEEP_ALL ? 1 : STEPS_A_PAUSE, 0));
}

static void collect(void) {
    while (!sweep_is_over) sweep_a_little();
    count(&marks, time_one(&CALL(mark, 0, 0)));
    sweep_is_over = false;
    if (SWEEP_ALL) time_a_sweep(CALL(gc_sweep_all, 0, 0));
}

// Gives a node to `link`, which the roots reach.
static struct node *attach(struct node **link, uint32_t root, uint32_t depth) {
    uint32_t size = sizeof(struct node) + 16 * (below(4) == 0);
    if (!SWEEP_ALL) sweep_a_little();
    for (bool has_collected = false;;) {
        struct call call = CALL(gc_allocate, size, 0);
        count(&allocations, time_one(&call));
        struct node *node = *link = (struct node *)call.result;
        if (node != NULL) {
            *node = (struct node){NULL, NULL, depth, stamps[root]};
            for (uint32_t word = 0; sizeof *node + 4 * word < size; word++) node->more[word] = 0;
            bytes[root] += size, allocated += size, granted++;
            return node;
        }
        if (sweep_is_over) {
            CHECK(!has_collected);
            collect();
            has_collected = true;
        } else {
            sweep_a_little();
        }
    }
}

static void grow_tree(struct node **link, uint32_t root, uint32_t depth) {
    struct node *node = attach(link, root, depth);
    if (depth == 0) return;
    grow_tree(&node->left, root, depth - 1);
    grow_tree(&node->right, root, depth - 1);
}

static void check_tree(const struct node *node, uint32_t stamp, uint32_t depth) {
    CHECK(node->stamp == stamp && node->depth == depth);
    if (depth == 0) return;
    check_tree(node->left, stamp, depth - 1);
    check_tree(node->right, stamp, depth - 1);
}

// Even roots hold trees, and odd ones doubly linked rings.
static void replace(uint32_t root) {
    roots[root] = NULL, bytes[root] = 0, stamps[root] = 1 + below(60000);
    if (root % 2 == 0) return grow_tree(&roots[root], root, 2 + below(4));
    struct node *last = attach(&roots[root], root, 1 + below(40));
    while (last->depth != 0) {
        attach(&last->right, root, last->depth - 1)->left = last;
        last = last->right;
    }
    last->right = roots[root], roots[root]->left = last;
}

static void check(uint32_t root) {
    const struct node *node = roots[root];
    if (node == NULL) return;
    if (root % 2 == 0) return check_tree(node, stamps[root], node->depth);
    for (uint32_t left = node->depth + 1; left-- != 0; node = node->right) {
        CHECK(node->stamp == stamps[root] && node->depth == left && node->right->left == node);
    }
    CHECK(node == roots[root]);
}

static void run(void) {
    while (allocated < 10 * ARENA_SIZE) {
        uint32_t root = below(ROOTS);
        check(root);
        replace(root);
    }
}

int main(void) {
    start_stopwatch();
    count(&whole, time_one(&CALL(run, 0, 0)));
    report("gc", "run", &whole);
    report("gc", "mark", &marks);
    report("gc", "sweep", &sweeps);
    report("gc", "allocate", &allocations);

    // Exactly what can be reached stays, and in the end everything comes back.
    for (uint32_t dropped = 0; dropped <= ROOTS; dropped += ROOTS / 2) {
        uint32_t reachable = 0;
        for (uint32_t root = 0; root < ROOTS; root++) {
            if (root < dropped) roots[root] = NULL;
            reachable += root < dropped ? 0 : bytes[root];
        }
        for (collect(); !sweep_is_over;) sweep_a_little();
        for (uint32_t root = 0; root < ROOTS; root++) check(root);
        CHECK(gc_bytes_in_use() == reachable);
    }
    CHECK(finalised == (FINALISE ? granted : 0));
    return 0;
}
