// C++'s new and delete, over-aligned or not, must use the heap and leave nothing in it.

#include <map>
#include <memory>
#include <new>
#include <string>
#include <vector>

#include "check.h"

struct alignas(256) Descriptor {
    char bytes[300];
};

static void use_the_heap() {
    auto one = std::make_unique<Descriptor>();
    std::vector<Descriptor> many(3);
    CHECK(aligned_in_heap(one.get(), 256) && aligned_in_heap(many.data(), 256));

    std::map<int, std::string> names;
    for (int i = 0; i < 50; i++) names[i % 7] += "a piece of text ";
    CHECK(in_heap(names[3].data()) && names[0].size() == 8 * 16);

    std::unique_ptr<char[]> empty(new char[OPAQUE(0)]);
    CHECK(in_heap(empty.get()));
    CHECK(OPAQUE(new (std::nothrow) char[HEAP_HEAP_SIZE + 1]) == nullptr);
    try {
        ::operator delete(OPAQUE(::operator new(HEAP_HEAP_SIZE + 1)));
        CHECK(false);
    } catch (const std::bad_alloc &) {
    }
}

int main() {
    puts("starting");
    uint32_t kept = heap_read_counters().in_use;
    use_the_heap();
    return conclude(kept);
}
