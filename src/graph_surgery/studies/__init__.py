"""The paper's open questions. Each folder has a computation, findings, a figure and a section."""
