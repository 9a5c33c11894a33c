"""What the program offers to scripts. `python tests/releases/interface.py` prints it, for a release to keep."""

import inspect
import json

import click

import gemini_rsa
from gemini_rsa import combine
from gemini_rsa.cli import cli


def commands():
    """For each command, each flag with the words that it may take, or with whether it takes a value."""
    context, found = click.Context(cli), {}
    for name in cli.list_commands(context):
        found[name] = {
            flag: sorted(map(str, getattr(option.type, "choices", ["switch" if option.is_flag else "value"])))
            for option in cli.get_command(context, name).params
            if isinstance(option, click.Option)
            for flag in (*option.opts, *option.secondary_opts)
        }
    return found


def names():
    """For each public name, its arguments as [name, how it is passed, whether it is needed]."""
    return {
        f"{module.__name__}.{name}": _arguments(getattr(module, name))
        for module in (gemini_rsa, combine)
        for name in module.__all__
    }


def _arguments(offered):
    parameters = inspect.signature(offered).parameters.values() if callable(offered) else ()
    return [[p.name, p.kind.name, p.default is p.empty] for p in parameters]


if __name__ == "__main__":
    parts = {"commands": commands(), "names": names()}
    lines = (
        f'"{part}": {{\n' + ",\n".join(f' "{k}": {json.dumps(v)}' for k, v in own.items()) + "\n}"
        for part, own in parts.items()
    )
    print("{" + ",\n".join(lines) + "}")
