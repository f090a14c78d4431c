"""The `beltopt` command."""

import gc
import os
import sys


def main() -> None:
    # beltopt does no linear algebra, has no plugins, and makes many objects but few cycles. Idle BLAS
    # threads, the search for plugins and the collector's usual pace would slow every short command.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    gc.set_threshold(200_000, 50, 100)
    try:
        from .cli import run
    except KeyboardInterrupt:
        sys.exit(130)
    status = run()
    gc.freeze()  # Spares the last collection, on the way out.
    sys.exit(status)


if __name__ == "__main__":
    main()
