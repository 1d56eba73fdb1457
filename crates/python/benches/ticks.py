"""Prints how many times a second Python can tick a model."""

import time

import hwalloc

TICKS = 500_000


def rate(options: str, **inputs: int) -> float:
    model, start = hwalloc.Model(options), time.perf_counter()
    for _ in range(TICKS):
        model.tick(**inputs)
    return TICKS / (time.perf_counter() - start)


def requests(*ports: str) -> dict[str, int]:
    pins = {"req_valid": 1, "req_size": 40, "rsp_ready": 1}
    return {port + name: value for port in ports for name, value in pins.items()}


if __name__ == "__main__":
    for options, inputs in (
        ("--core eft --heap 128K", requests("")),
        ("--core pbs --heap 4K --ports 2", requests("p0_", "p1_")),
        ("--core eft --heap 128K --ports 8", requests(*(f"p{port}_" for port in range(8)))),
        ("--core pool --pools 64=1024 --bus free-list", {"alloc_ready": 1, "free_valid": 1}),
    ):
        print(f"{rate(options, **inputs):>10,.0f} ticks a second: {options}")
