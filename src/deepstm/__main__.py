"""The `deepstm` program, and `python -m deepstm`."""

import gc


def run() -> None:
    """Run the command line in a process of its own."""
    # Imports make many objects that are never freed. Searching them for garbage takes a tenth of a short run.
    gc.set_threshold(100_000)
    from deepstm.cli import main

    try:
        main(prog_name="deepstm")
    finally:
        gc.freeze()


if __name__ == "__main__":
    run()
