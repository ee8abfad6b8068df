"""`python -m padfilm` is the command line."""

from padfilm.cli import main

if __name__ == "__main__":
    main()
