# Stop before any job if a file of the user's lies where a rule writes. This is included last,
# because it looks at the outputs and logs of all the rules before it.

from snakemake.io import regex_from_filepattern

from graph_surgery.pipeline.user_files import Written, check_untouched

if workflow.is_main_process:  # false inside a job on a cluster
    try:
        check_untouched(
            [*USER_FILES, *(("the config", str(path)) for path in workflow.configfiles)],
            [
                Written(str(pattern), re.compile(regex_from_filepattern(pattern)))
                for one in workflow.rules
                # A workflow that imports this one may make a network's file with its own rules.
                if Path(one.snakefile).resolve().is_relative_to(ROOT / "workflow/rules")
                for pattern in (*one.output, *one.log)
            ],
            {"network": SETTINGS["networks"], "file": REMOTE},
        )
    except NetworkError as error:
        sys.exit(f"Error in the config: {error}")
