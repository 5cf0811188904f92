# All workarounds for Snakemake's behaviour. tests/pipeline/test_workarounds.py fails if that
# behaviour changes.

import atexit

import graph_surgery
from graph_surgery.pipeline.job import SNAKEMAKE_PID
from graph_surgery.pipeline.locking import clear_stale_locks
from graph_surgery.support.files import WriteError, check_writable

# Jobs end if this process is killed, and those in a conda environment use this same library.
os.environ[SNAKEMAKE_PID] = str(os.getpid())
os.environ.update(GRAPH_SURGERY_LIBRARY=str(Path(graph_surgery.__file__).parents[1]))

if any(sign in sys.executable for sign in " '\"()&;$"):
    # Snakemake puts the interpreter's path into a shell command without quoting it.
    os.environ.update(PATH=os.pathsep.join([os.path.dirname(sys.executable), os.getenv("PATH")]))
    sys.executable = os.path.basename(sys.executable)

IS_MAIN_PROCESS = workflow.is_main_process  # false inside a job on a cluster
if IS_MAIN_PROCESS:
    try:
        for folder in (".snakemake", "data", "results", "figures", "logs"):
            check_writable(folder)
    except WriteError as error:
        sys.exit(f"Error: {error}")
    # This replaces --unlock, so that the same command works after a kill.
    clear_stale_locks(Path(".snakemake/locks"))
    # Unlike `onsuccess`, this also runs when there was nothing to do.
    atexit.register(print_missing_files)
