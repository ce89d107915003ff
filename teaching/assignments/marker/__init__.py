"""Additions to nbgrader, which `nbgrader_config.py` installs. Students get none of them.

submissions
    Tells the lecturer whose work could not be marked, and what to do.
cells
    Puts the lecturer's cells back into a student's notebook.
running
    Runs the notebook, and gives marks only to a test that was seen to finish.
examiner
    Works inside the kernel, where it keeps each question apart from the rest.
"""
