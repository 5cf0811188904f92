# Stop before any job if a file of the user's lies where a rule writes. This is included last,
# because it looks at the outputs and logs of all the rules before it.

from graph_surgery.pipeline.user_files import Written, check_untouched, rule_names

# The rules of Figures 3 to 5 are made in a loop, and so have no line that names them.
OUR_RULES = [getattr(rules, name) for name in (*rule_names(ROOT / "workflow/rules"), *ROWS)]

if IS_MAIN_PROCESS:
    try:
        check_untouched(
            USER_FILES,
            [Written.of(str(pattern)) for one in OUR_RULES for pattern in (*one.output, *one.log)],
            {
                "network": SETTINGS["networks"],
                "file": REMOTE,
                "sweep": SWEEPS,
                "move": PAPERS_MOVES,
            },
        )
    except NetworkError as error:
        sys.exit(f"Error in the config: {error}")
