"""Only for workflow folders that versions 0.1 and 0.2 wrote. Nothing in the library imports this.

Their workflow/rules/common.smk imports this module before any other of ours, most of which have
moved. So this is where such a folder is told to run `graph-surgery init`.
"""

import sys

from graph_surgery.pipeline.upgrading import OUTDATED, exit_unless_current, importing_folder
from graph_surgery.support.errors import NetworkError, suggestion

__all__ = ["NetworkError", "suggestion"]

if folder := importing_folder():
    exit_unless_current(folder)  # after `init`, this names the files to merge
    sys.exit(f"Error: {OUTDATED}")
