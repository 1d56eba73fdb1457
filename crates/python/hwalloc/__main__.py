"""The command `hwalloc`."""

import signal
import sys

from . import _native


def main() -> None:
    # Python's own handler would wait until the command is over.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Python ignores this one, which a program under `hwalloc record` would inherit.
    if hasattr(signal, "SIGXFSZ"):
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    sys.exit(_native.run(["hwalloc", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
