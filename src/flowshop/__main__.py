"""`python -m flowshop` is the same as `flowshop`."""

from flowshop.cli import main

if __name__ == "__main__":
    main()
