"""Run scripts in Node on the packages of the live book."""


def node_command(script, *arguments):
    """Give the command for a script. Its imports are found if it runs beside ``node_modules``."""
    return ["node", "--input-type=module", "--eval", script, *map(str, arguments)]
