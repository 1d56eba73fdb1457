#if PREFIX_FEATURE_RETAIN
// ---- Counts of references.

uint32_t prefix_retain(void *pointer, uint32_t references) {
    uintptr_t state = enter();
    uint32_t count = 0;
    // The first free of a padded block forgets its padding.
    if (pointer != NULL && shift_of(pointer) == 0) {
        put(PREFIX_REG_OPERAND, references);
        put(PREFIX_REG_RETAIN, address_of(pointer));
        count = PREFIX_READ(PREFIX_REG_ADDRESS);
    }
    leave_section(state);
    return count;
}
#endif
