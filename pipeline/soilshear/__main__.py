"""`python -m soilshear`."""

from soilshear.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
