"""`python -m thermomix` is the `thermomix` command."""

from thermomix.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
