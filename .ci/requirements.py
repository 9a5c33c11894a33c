"""Print what pyproject.toml requires, for `pip install -r`."""

import argparse
import sys
import tomllib
from pathlib import Path

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--without", metavar="NAME", help="leave this package out")
parser.add_argument(
    "--lowest", action="store_true", help="add the build tool and users' extras, and pin all to their lowest"
)
arguments = parser.parse_args()

declared = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
requirements = declared["project"]["dependencies"]
if arguments.lowest:
    extras = declared["project"]["optional-dependencies"]
    requirements += [requirement for name in extras if name != "dev" for requirement in extras[name]]
    requirements += declared["build-system"]["requires"]
for requirement in requirements:
    name, _, lowest = requirement.partition(">=")
    if not lowest:
        sys.exit(f"{requirement} has no lowest version")
    if name != arguments.without:
        print(f"{name}=={lowest}" if arguments.lowest else requirement)
