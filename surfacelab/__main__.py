"""``python -m surfacelab``, for when the command is not on the PATH."""

from surfacelab.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
