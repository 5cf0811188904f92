"""`python -m graph_surgery` is the command."""

from graph_surgery.cli.app import main

if __name__ == "__main__":
    main()
