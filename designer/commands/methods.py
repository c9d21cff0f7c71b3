"""`floorwright methods`"""

import argparse
import math

from designer.commands import DONE
from solvers.search.method import Method, Parameter
from solvers.search.registry import METHODS, method_named


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="describe this method in full")


def run(args: argparse.Namespace) -> int:
    if args.name is None:
        width = max(map(len, METHODS))
        for method in METHODS.values():
            print(f"{method.name:<{width}}  {method.title}")
    else:
        _describe(method_named(args.name))
    return DONE


def _describe(method: Method) -> None:
    print(f"{method.name}: {method.title}\n{method.description}\n")
    print("Parameters, for --set:" if method.parameters else "It has no parameters.")
    settings = [f"{parameter.name}={parameter.default:g}" for parameter in method.parameters]
    for setting, parameter in zip(settings, method.parameters, strict=True):
        width = max(map(len, settings))
        print(f"  {setting:<{width}}  {parameter.description} ({_span(parameter)})")


def _span(parameter: Parameter) -> str:
    top = f"to {parameter.high:g}" if math.isfinite(parameter.high) else "or more"
    return f"{parameter.low:g} {top}"
